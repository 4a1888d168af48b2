import { describe, expect, test } from "vitest";
import { FULL_BUDGET, enumeratedValue } from "../dist/evaluate/exact.js";
import { ifItFits } from "../dist/run/too-large.js";
import { templateOf } from "../dist/domain/algorithms/template/algorithm.js";
import { bestImportanceSampler } from "../dist/evaluate/importance-sampler.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { ratio } from "../dist/index.js";
import { TEMPLATE_MODELS, templateIn } from "../dist/domain/algorithms/template/all.js";
import { everyRun, seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { distributionsIn } from "../dist/domain/models/all.js";
import { drawProfile, everyProfile } from "../dist/domain/core/agents.js";
import { play } from "../dist/domain/models/play.js";
import * as fc from "fast-check";
import { bestByBruteForce } from "./support/brute-force.js";
import { forAll, instances, readJson, reference, withoutTimings } from "./support/harness.js";
import { randomAuction } from "./support/random-instances.js";

const anyInstance = (model?) => fc.oneof(...FAMILIES.map(({ name }) => instances(name, model)));
const expectInside = ({ low, high, value }, truth) => {
  expect(low ?? value).toBeLessThanOrEqual(truth);
  expect(high ?? value).toBeGreaterThanOrEqual(truth);
};

describe.each(TEMPLATE_MODELS)("in %s", (model) => {
  test("the dynamic program equals every run of the literal template, with and without its shortcut", () => {
    let compared = 0;
    forAll(
      anyInstance(model),
      (json) => {
        const instance = buildInstance(json, model === "secretary" ? { k: 2 } : {});
        const distributions = distributionsIn(model, instance.agents);
        for (const shutsOut of [undefined, instance.certifier.shutsOut]) {
          const algorithm = templateOf(
            { ...instance, certifier: { ...instance.certifier, shutsOut } },
            model,
          );
          const literal = ifItFits(() =>
            enumeratedValue({ problem: instance, model, distributions, algorithm }, 1_500),
          );
          if (!literal) return;
          expect(templateIn(model).exactValue(instance, distributions, FULL_BUDGET).alg).toEqual(
            literal.alg,
          );
        }
        if (instance.agents.length > 1) compared++;
      },
      150,
    );
    expect(compared).toBeGreaterThan(30);
  });

  test("simulated intervals hold the exact values, which obey both bounds", async () => {
    for (const json of fc.sample(anyInstance(model), { seed: 5, numRuns: 25 })) {
      const exact = await ratio(json, { model, method: "exact" });
      if (exact.opt.value === 0) continue;
      const simulated = await ratio(json, { model, trials: 3_000 });
      expect(simulated).toMatchObject({ method: "simulate", trials: 3_000 });
      for (const key of ["alg", "opt", "ratio"]) expectInside(simulated[key], exact[key].value);
      expect(exact.ratio.value).toBeGreaterThanOrEqual(exact.finiteBound.value - 1e-15);
      expect([exact.verdict, simulated.verdict === "refuted"]).toEqual(["proved", false]);
    }
  });

  test.each(["jackpot", `tight-${model}`])(
    "a simulation of %s is narrow and right",
    async (name) => {
      const found = await ratio(reference(name), { model, trials: 20_000 });
      expectInside(found.ratio, readJson(reference("expected"))[name][model].ratio.value);
      expect(found.ratio.high - found.ratio.low).toBeLessThan(0.06);
    },
  );

  test("an algorithm is told only what the model reveals", () => {
    const instance = buildInstance(readJson(reference("graphic-1")));
    const distributions = distributionsIn(model, instance.agents);
    const chance = seededChance("spy");
    let briefed;
    const spy = (knowledge) => (
      (briefed = Object.keys(knowledge).filter((key) => knowledge[key])),
      () => undefined
    );
    play(
      instance.system,
      spy,
      { model, distributions, profile: drawProfile(distributions, chance) },
      chance,
    );
    expect(briefed).toEqual([
      "model",
      "agents",
      "chance",
      ...(model === "secretary" ? [] : ["distributions", "sample"]),
    ]);
  });
});

test("the sampler is unbiased, and no optimum passes its ceiling", () => {
  forAll(anyInstance(), (json) => {
    const instance = buildInstance(json);
    const best = (profile) => bestByBruteForce(instance.system, profile);
    const sampler = bestImportanceSampler(instance, instance.agents);
    const shares = [...everyRun((chance) => sampler.draw(chance))].map(
      ({ result: { profile, ceiling }, p }) => {
        expect(best(profile).compare(ceiling)).toBeLessThanOrEqual(0);
        return ceiling.sign === 0 ? Fraction.ZERO : p.times(best(profile)).over(ceiling);
      },
    );
    const truth = Fraction.sum(
      [...everyProfile(instance.agents)].map(({ profile, p }) => p.times(best(profile))),
    );
    expect(Fraction.sum(shares).times(sampler.scale)).toEqual(truth);
  });
});

test("where E[OPT] must be sampled too, the intervals hold the closed form", async () => {
  const json = {
    system: { type: "partition", parts: [["x"]] },
    agents: [
      {
        count: 200,
        outcomes: [
          { p: "1/1000000", weights: { x: "1e9" } },
          { p: "999999/1000000", weights: { x: 1 } },
        ],
      },
    ],
  };
  const found = await ratio(json, { model: "iid", trials: 300 });
  const none = (1 - 1e-6) ** 200;
  expect(found.opt.exact).toBeUndefined();
  expectInside(found.opt, none + 1e9 * (1 - none));
  expect(found.opt.high / found.opt.low).toBeLessThan(1.2);
});

test("auto simulates a large instance, stops by itself, and repeats for one seed", async () => {
  const json = randomAuction(1, { agents: 24, items: 10, prices: 100 });
  const run = (seed) => ratio(json, { model: "prophet-secretary", seed });
  const found = await run("a");
  expect(found).toMatchObject({ method: "simulate", verdict: "supported", note: undefined });
  expect(found.ratio.high - found.ratio.low).toBeLessThanOrEqual(0.02);
  expect(withoutTimings(await run("a"))).toEqual(withoutTimings(found));
  expect((await run("b")).ratio).not.toEqual(found.ratio);
});

test("a bound is refuted, proved or left open as the ratio says", async () => {
  const verdict = async (bound, method) =>
    (await ratio(reference("triangle"), { model: "secretary", bound, method, width: 0.2 })).verdict;
  expect(await verdict("71/128", "exact")).toBe("proved");
  expect(await verdict("0.55468750000000000001", "exact")).toBe("refuted");
  expect(await verdict("0.7", "simulate")).toBe("refuted");
  expect(await verdict("71/128", "simulate")).toBe("inconclusive");
});
