import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { guarantee } from "../../dist/index.js";
import { readJson, reference, ROOT } from "../../properties/support/harness.js";

const FOLDER = join(ROOT, "../shared/data/matroids");
const files = (pattern) =>
  readdirSync(FOLDER)
    .filter((name) => pattern.test(name))
    .map((name) => join(FOLDER, name));

test("singla is proved at 1/4 for each element on all 167 matroids of up to 6 elements", async () => {
  const options = { algorithm: "singla", objective: "probability", workers: 1 };
  const { verdict, results } = await guarantee(files(/^n0[1-6]/), options);
  expect([verdict, results.length]).toEqual(["proved", 167]);
});

test("on up to 5 elements, nothing beats the best ordinal algorithm", async () => {
  const algorithm = ["best-ordinal", "template", "singla"];
  for (const objective of ["weight", "probability"]) {
    const options = { algorithm, objective, certifier: "least-k", workers: 1 };
    const { verdict, results } = await guarantee(files(/^n0[1-5]/), options);
    expect(verdict).toBe("proved");
    for (const [place, { guarantee: own }] of results.entries())
      expect(own.value).toBeLessThanOrEqual(results[place - (place % 3)].guarantee.value);
  }
});

test.each(Object.entries(readJson(reference("guarantees"))))(
  "the values for %s",
  async (_, { system, ...values }) => {
    for (const [algorithm, byObjective] of Object.entries(values)) {
      for (const [objective, { value, exact }] of Object.entries(byObjective)) {
        const { results } = await guarantee([{ version: 1, system }], {
          algorithm,
          objective,
          workers: 1,
        });
        const found = results[0].guarantee;
        for (const end of [found.low, found.high]) expect(end ?? found.value).toBeCloseTo(value, 9);
        if (exact) expect(found.exact).toBe(exact);
      }
    }
  },
);
