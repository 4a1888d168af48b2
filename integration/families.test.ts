import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { opt, ratio, verify } from "../dist/index.js";
import { TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { solveMatchoid } from "../dist/domain/families/matchoid/program.js";
import { offersOf } from "../dist/domain/core/profile.js";
import {
  cliJson,
  fileWith,
  firstProfile,
  instances,
  scratch,
} from "../properties/support/harness.js";
import { randomMatchoid } from "../properties/support/random-instances.js";

describe("the k that holds", () => {
  const measured = ({ checks }) => checks.find(({ law }) => law === "certifier.directed");

  test("on the 5-cycle's matching matroid is 2, and 4 for the paper's construction", async () => {
    const file = fileWith({
      system: {
        type: "matching-matroid",
        edges: range(5).map((i) => [`v${i}`, `v${(i + 1) % 5}`]),
      },
    });
    expect(await cliJson("verify", file, "--k", 2, "--cases", 40)).toMatchObject({ code: 0 });
    const paper = await cliJson(
      "verify",
      file,
      "--certifier",
      "covering-edges",
      "--k",
      2,
      "--cases",
      40,
      "--out",
      scratch(),
    );
    expect([paper.code, measured(paper).verdict, measured(paper).measured.exact]).toEqual([
      1,
      "refuted",
      "4",
    ]);
  });

  test("on U(2,3) as a gammoid is 2, though its exchangeability is 1", async () => {
    const system = {
      type: "gammoid",
      sources: ["x", "y"],
      terminals: ["x", "y", "z"],
      arcs: [
        ["x", "z"],
        ["y", "z"],
      ],
    };
    expect(measured(await verify([{ system }], { cases: 20 }))).toMatchObject({
      verdict: "proved",
      measured: { exact: "2" },
      claimed: { exact: "2" },
    });
  });

  test.each([
    ["covering-edges", "matching-matroid"],
    ["covering-copies", "packing"],
  ])("for %s is h²", async (certifier, family) => {
    const { verdict, checks } = await verify([], { certifier, cases: 60 });
    expect([verdict, ...new Set(checks.map(({ subject }) => subject))]).toEqual([
      "supported",
      family,
    ]);
  });
});

test("Fano by its lines has rank 3, and passes the laws", async () => {
  const lines = range(7).map((i) => [i, (i + 1) % 7, (i + 3) % 7]);
  const agents = range(7).map((i) => ({ weights: { [i]: lines[0].includes(i) ? 5 : 1 } }));
  for (const form of ["nonbases", "circuits"]) {
    const file = fileWith({ system: { type: "explicit", [form]: lines, rank: 3 }, agents });
    expect(await cliJson("opt", file)).toMatchObject({ k: 3, opt: { exact: "11" } });
    expect((await cliJson("verify", file, "--cases", 20)).code).toBe(0);
  }
});

describe("matchoids", () => {
  test("decompose y into independent sets, and draw each member's set by its conditional law", () => {
    let mostSets = 0;
    for (const seed of range(25)) {
      const instance = buildInstance(randomMatchoid(seed, { elements: 40, agents: 25 }));
      const { offers } = offersOf(firstProfile(instance));
      const { x, decompositions } = solveMatchoid(instance.system, offers);
      const draws = [...instance.sampler.lotteries(firstProfile(instance)).values()].flat();
      decompositions.forEach((sets, i) => {
        mostSets = Math.max(mostSets, sets.length);
        expect(Fraction.sum(sets.map(({ weight }) => weight))).toEqual(Fraction.ONE);
        expect(sets.every(({ set }) => instance.system.members[i].isIndependent(set))).toBe(true);
        for (const element of range(40)) {
          const holding = sets.filter(({ set }) => set.includes(element));
          expect(Fraction.sum(holding.map(({ weight }) => weight))).toEqual(
            Fraction.sum(x.filter((_, j) => offers[j].element === element)),
          );
          for (const { set, weight } of holding) {
            const drawn = draws.filter(
              ({ certificate }) =>
                certificate.element === element && String(certificate.bundle[i]) === String(set),
            );
            expect(Fraction.sum(drawn.map(({ p }) => p))).toEqual(weight);
          }
        }
      });
    }
    expect(mostSets).toBeGreaterThan(6);
  });

  test("written from a hypergraph have its LP value and ratios", async () => {
    for (const json of fc.sample(instances("hypergraph", "iid"), { seed: 3, numRuns: 40 })) {
      const edges = Object.entries(json.system.edges);
      const matroids = [...new Set(edges.flatMap(([, items]) => items))].map((item) => ({
        type: "partition",
        parts: [edges.filter(([, items]) => items.includes(item)).map(([name]) => name)],
      }));
      const values = async (input) => {
        const ratios = await Promise.all(TEMPLATE_MODELS.map((model) => ratio(input, { model })));
        return [(await opt(input)).lp, ...ratios.map((found) => [found.k, found.ratio])];
      };
      expect(await values({ ...json, system: { type: "matchoid", matroids } })).toEqual(
        await values(json),
      );
    }
  });
});
