import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/families/instance.js";
import { finiteBound, theoremBound } from "../dist/math/bounds.js";
import { seededChance } from "../dist/math/chance.js";
import { range, sortedNames } from "../dist/math/lists.js";
import { checkStatement, STATEMENTS, verdictOf } from "../dist/paper/check.js";
import { claim2 } from "../dist/paper/framework.js";
import { HardInstance } from "../dist/paper/hard-instance.js";
import {
  hardOnlineValue,
  hardOptimum,
  serveEachLabel,
  simulateHard,
  takeWhatFits,
} from "../dist/paper/hard-values.js";
import { Lab } from "../dist/paper/lab.js";
import { paperMarkdown } from "../dist/report/paper.js";
import { cli, cliJson, fileWith, scratch } from "./support/harness.js";

const numbered = (kind, numbers) => numbers.map((n) => `${kind}-${n}`);
const upTo = (last) => range(last).map((i) => i + 1);
const labWith = (build) => new Lab({ build, seed: "test", alpha: 1e-6, cases: 3 });
const rowOf = (id, lab) =>
  checkStatement(
    STATEMENTS.find((known) => known.id === id),
    lab,
  );

/** Real instances, with some of their parts replaced. */
const labWhere = (change) =>
  labWith((json, overrides) => {
    const instance = buildInstance(json, overrides);
    return { ...instance, ...change(instance) };
  });

describe("the hard instance", () => {
  test("has the known values", () => {
    expect([hardOnlineValue(3), hardOptimum(3)].map(String)).toEqual(["19/12", "19/9"]);
    expect(hardOnlineValue(4).toNumber()).toBe(1.87451171875);
    for (const [m, value] of Object.entries({ 8: 2.69931413, 16: 3.64479045, 64: 5.66564112 }))
      expect(hardOnlineValue(Number(m)).toNumber()).toBeCloseTo(value, 8);
  });

  test("written out has the paper's sizes", () => {
    const { system, certifier } = buildInstance(new HardInstance(3).writtenOut());
    expect([system.elements.length, system.items.length, certifier.k]).toEqual([144, 15, 5]);
  });

  const settings = () => ({ trials: 500, alpha: 1e-6, chance: seededChance("test") });

  test("is easy once the columns are not random, and the simulation sees that", () => {
    const hard = new HardInstance(16);
    hard.demanded = ({ label }, row) => hard.node(row, label, 1);
    const { low } = simulateHard(hard, takeWhatFits, settings());
    expect(low.compare(hardOnlineValue(16))).toBe(1);
  });

  test("gives no value for edges that overlap", () => {
    const hard = new HardInstance(8);
    hard.offlineEdge = (bidder) => hard.freeEdge(bidder, new Uint8Array(hard.nodes));
    expect(simulateHard(hard, serveEachLabel, settings())).toBeUndefined();
  });
});

describe("the command", () => {
  test("passes every statement, refutes every erratum and saves the tables", async () => {
    const out = scratch();
    const result = await cliJson("paper", "--cases", 3, "--out", out);
    expect(result).toMatchObject({ code: 0, version: 1, command: "paper", verdict: "supported" });
    const statements = result.claims.filter(({ erratum }) => !erratum);
    expect(sortedNames(statements.map(({ id }) => id))).toEqual(
      sortedNames([
        "proposition-1",
        ...numbered("theorem", upTo(7)),
        ...numbered("lemma", upTo(11)),
        ...numbered("claim", upTo(3)),
      ]),
    );
    const errata = result.claims.filter(({ erratum }) => erratum);
    expect(errata.map(({ verdict }) => verdict)).toEqual(Array(6).fill("refuted"));
    expect(errata.find(({ id }) => id.endsWith("matroid")).witness.blockers).toHaveLength(4);

    expect(result.table1).toHaveLength(12);
    for (const { lowest, finiteBound: tight } of result.table1)
      expect(lowest.value).toBeCloseTo(tight.value, 4);
    const last = result.theorem1.at(-1);
    expect(last.m).toBe(256);
    expect(last.bestOnline.value).toBeCloseTo(7.7001771, 8);
    expect(last.simulatedOnline.high).toBeLessThan(last.simulatedOpt.low / 10);

    const retimed = {
      ...result,
      seconds: -1,
      claims: result.claims.map((c) => ({ ...c, seconds: -1 })),
    };
    expect(readFileSync(join(out, "paper.md"), "utf8")).toBe(paperMarkdown(retimed));
  });

  test("is inconclusive without time, and survives a folder that cannot be written", async () => {
    const { code, stdout, stderr } = await cli("paper", "--time", "1e-9", "--out", fileWith("x"));
    expect(code).toBe(3);
    expect(stdout).toContain("22 inconclusive");
    expect(stdout).toContain("raise --time");
    expect(stderr).toContain("cannot be written");
  });

  test("gives one row for one seed", () => {
    const [first, second] = range(2).map(() => ({
      ...rowOf("lemma-4", labWith(buildInstance)),
      seconds: 0,
    }));
    expect(first).toEqual(second);
  });
});

describe("a row fails", () => {
  const understated = labWhere(({ certifier }) => ({ certifier: { ...certifier, k: 1 } }));
  test.each([
    ...numbered("theorem", upTo(7)),
    ...numbered("lemma", [3, 4, 6, 8, 9, 11]),
    ...numbered("claim", [1, 3]),
  ])("with k understated: %s", (id) => expect(rowOf(id, understated).verdict).toBe("refuted"));

  test("alone: the lemmas that do not speak of k pass with k understated", () => {
    const rows = numbered("lemma", [2, 5, 7, 10]).map((id) => rowOf(id, understated));
    expect(rows.map(({ verdict }) => verdict)).toEqual(Array(4).fill("supported"));
  });

  const lenient = labWhere(({ certifier }) => ({
    certifier: { ...certifier, shutsOut: undefined, blocks: (a, b) => a.element === b.element },
  }));
  test.each(["proposition-1", "lemma-2", "lemma-10"])("with too few blocks: %s", (id) =>
    expect(rowOf(id, lenient).verdict).toBe("refuted"),
  );

  const idle = labWhere(({ sampler }) => ({ sampler: { ...sampler, lotteries: () => new Map() } }));
  test.each(numbered("lemma", [5, 7, 8, 9, 11]))("with a sampler that serves nobody: %s", (id) => {
    const row = rowOf(id, idle);
    expect(row).toMatchObject({ verdict: "refuted", instance: { agents: [expect.anything()] } });
    expect(row.slack.high.sign).toBe(-1);
  });

  test.each([...numbered("lemma", [2, 3, 4, 6]), ...numbered("claim", [1, 3])])(
    "to pass when nothing exercises it: %s",
    (id) => expect(rowOf(id, idle).verdict).toBe("inconclusive"),
  );

  test("with a hard instance in which all fits: lemma-1", () => {
    const free = labWhere(({ system }) => ({ system: { ...system, isIndependent: () => true } }));
    expect(rowOf("lemma-1", free).verdict).toBe("refuted");
  });

  test("with a right side too large: claim-2", () => {
    const lab = labWith(buildInstance);
    for (const bound of [(_, k) => theoremBound("iid", k), (model, k) => finiteBound(model, k, k)])
      expect(checkStatement(claim2(bound), lab).verdict).toBe("refuted");
  });
});

test("an erratum that stands makes the run inconclusive", () => {
  const defaultCertifier = labWith((json) => buildInstance(json));
  const standing = rowOf("erratum-matching-matroid", defaultCertifier);
  const refuted = rowOf("erratum-lemma-3", defaultCertifier);
  expect(standing).toMatchObject({
    verdict: "inconclusive",
    note: "its witness failed to refute it",
  });
  expect(verdictOf([refuted])).toBe("proved");
  expect(verdictOf([refuted, standing])).toBe("inconclusive");
  expect(verdictOf([{ ...refuted, erratum: undefined }])).toBe("refuted");
});
