import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { defineAlgorithm, ratio } from "../dist/index.js";
import {
  OBJECTIVES,
  instance,
  named,
  uniform,
  graph,
  one,
  SMALL,
  afterOne,
} from "./support/guarantees.js";
import { cli, cliJson, fileWith, ROOT } from "./support/harness.js";

describe("verdicts", () => {
  test("the published rules are proved at their claims, with the chances that ratio gives", async () => {
    const sets = [
      { elements: ["e0", "e1"], capacity: 1 },
      { elements: ["e0", "e1", "e2", "e3"], capacity: 2 },
    ];
    for (const [algorithm, input] of [
      ["classical", uniform(1, 5)],
      ["korula-pal", SMALL],
      ["laminar-secretary", instance({ type: "laminar", sets })],
    ]) {
      expect((await one(input, { algorithm })).verdict).toBe("proved");
      const options = { algorithm, objective: "probability", bound: "1" };
      const row = await one(input, options);
      const found = await ratio(row.instance, { ...options, model: "secretary", method: "exact" });
      expect(row.guarantee).toEqual(found.ratio);
    }
  });

  test("the template is proved at its value, and refuted just above by an instance that ratio confirms", async () => {
    for (const objective of OBJECTIVES) {
      const exact = await one(named("diamond"), { objective, bound: "1067/3840" });
      expect(exact.verdict).toBe("proved");
      const bound = "1067/3840+1e-15";
      const above = await one(named("diamond"), { objective, bound });
      expect(above.verdict).toBe("refuted");
      expect((await ratio(above.instance, { model: "secretary", objective, bound })).verdict).toBe(
        "refuted",
      );
    }
  });

  test("the known slip is refuted with 15/64, and its saved instance fails in ratio", async () => {
    const rule = [
      "--algorithm",
      join(ROOT, "fixtures/plugins/reversible-greedy.mjs"),
      "--param",
      "slip=1",
      "--bound",
      "1/4",
    ];
    const { code, results } = await cliJson("guarantee", fileWith(uniform(1, 4)), ...rule);
    expect([code, results[0].guarantee.exact]).toEqual([1, "15/64"]);
    expect((await cli("ratio", results[0].saved, "--model", "secretary", ...rule)).code).toBe(1);
  });

  test("a user's rule is proved only where the weights are hidden from it", async () => {
    const beats = (value, best) => value > best;
    const options = { bound: "11/24" };
    expect((await one(uniform(1, 4), { ...options, algorithm: afterOne(beats) })).verdict).toBe(
      "supported",
    );
    const algorithm = afterOne(beats, { ordinal: true });
    expect((await one(uniform(1, 4), { ...options, algorithm })).verdict).toBe("proved");
    await expect(ratio(SMALL, { model: "prophet", algorithm })).rejects.toThrow(
      /not for the model/,
    );
  });

  test("hidden weights make any rule ordinal, in ratio too", async () => {
    const algorithm = afterOne((value, best) => value > 1.4 * best, { ordinal: true });
    const row = await one(uniform(1, 4), { algorithm, objective: "probability", bound: "0" });
    const agents = [1e9, 7.01, 7, 1e-3].map((weight, i) => ({
      weights: { [row.ranking[i]]: weight },
    }));
    const found = await ratio(
      { ...uniform(1, 4), agents },
      { model: "secretary", algorithm, objective: "probability" },
    );
    expect([row.verdict, row.guarantee]).toEqual(["proved", found.ratio]);
  });

  test.each([
    ["a factor", (value, best) => value > 1.0001 * best],
    ["a margin", (value, best) => value > best + 1e-9],
    ["a ceiling", (value, best) => value > best && value < 1e15],
  ])("a rule with %s is found out", async (_, beats) => {
    const row = await one(uniform(1, 2), { algorithm: afterOne(beats), bound: "0" });
    expect([row.verdict, row.method, row.guarantee.low]).toEqual(["inconclusive", "search", 0]);
    expect(row.note).toMatch(/more than compare/);
  });

  test("a rule that keeps state between runs gets no pass", async () => {
    let runs = 0;
    const algorithm = afterOne(() => ++runs % 7 > 0, { ordinal: true });
    expect((await one(uniform(1, 2), { algorithm, bound: "0" })).verdict).toBe("inconclusive");
  });

  test("an infeasible rule and an unsound certifier are refuted", async () => {
    const algorithm = defineAlgorithm(
      () =>
        ({ weights }) =>
          weights[0].element,
    );
    const row = await one(SMALL, { algorithm });
    expect([row.verdict, row.guarantee.exact]).toEqual(["refuted", "0"]);
    expect((await ratio(row.instance, { model: "secretary", algorithm })).verdict).toBe("refuted");
    const certificates = ["e0", "e1"].map((element) => ({ set: [element], element }));
    const certifier = fileWith({ version: 1, k: 1, certificates, blocks: [[0], [1]] });
    expect((await one(uniform(1, 2), { certifier })).witness.law).toBe("certifier.independent");
  });

  test("exposed states are merged, and one that leaves something out is refused", async () => {
    const counting = (isHonest) =>
      defineAlgorithm(({ exposeState, random }) => {
        let toWatch = random.below(3);
        exposeState(() => isHonest && Math.max(0, toWatch));
        return ({ weights: [{ element }], fits }) =>
          toWatch-- <= 0 && fits(element) ? element : undefined;
      });
    const row = await one(uniform(2, 6), { algorithm: counting(true), bound: "1/3" });
    expect([row.verdict, row.guarantee.exact]).toEqual(["supported", "1/3"]);
    await expect(one(uniform(2, 6), { algorithm: counting(false) })).rejects.toThrow(
      /exposeState leaves out/,
    );
  });

  test("past the exact size it searches, and says so", async () => {
    const algorithm = afterOne((value, best) => value > best);
    const row = await one(uniform(1, 9), { algorithm, bound: "1/10" });
    expect([row.verdict, row.method, row.guarantee.low]).toEqual(["supported", "search", 0]);
    // The first arrival is watched, so the best is taken with chance (1 + 1/2 + … + 1/8)/9.
    expect(row.guarantee.high).toBeGreaterThan(761 / 280 / 9);
  });

  test("what is no matroid, or too large for the LP, is refused", async () => {
    const path = fileWith(instance({ type: "explicit", maximal: [["a"], ["b", "c"]] }));
    expect(await cli("guarantee", path)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/this is none/),
    });
    const k5 = graph("ab", "ac", "ad", "ae", "bc", "bd", "be", "cd", "ce", "de");
    await expect(one(k5, { algorithm: "best-ordinal" })).rejects.toThrow(
      /120 symmetries gives about [\d,]+ decisions/,
    );
  });
});
