import { describe, expect, test } from "vitest";

import { opt, ratio, verify } from "../dist/index.js";
import { TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { LONG } from "./support/clock.js";
import { readJson, reference } from "./support/harness.js";

const cases = Object.entries(readJson(reference("expected")));

function expectQuantity(found, expected) {
  expect(found.exact).toBe(expected.exact);
  expect(found.value / expected.value).toBeCloseTo(1, 11);
}

describe.each(cases)("%s", (name, expected) => {
  if (expected.opt)
    test("has its optimum and LP value", async () => {
      const found = await opt(reference(name));
      expectQuantity(found.opt, expected.opt);
      expect(found.lp?.exact).toBe(expected.lp?.exact);
    });

  test.each(TEMPLATE_MODELS.filter((model) => expected[model]))(
    "has its template values in %s",
    async (model) => {
      const found = await ratio(reference(name), { model });
      expect(found).toMatchObject({ method: "exact", k: expected.k, verdict: "proved" });
      for (const key of ["alg", "opt", "ratio", "finiteBound"])
        expectQuantity(found[key], expected[model][key]);
    },
  );

  test("passes verify, with the certifier's laws and the ratios proved", async () => {
    const { verdict, checks } = await verify([reference(name)], { workers: 1, time: LONG });
    expect(verdict).toBe("supported");
    const unproved = checks.filter(
      (check) => /^(system|certifier)|ratio/.test(check.law) && check.verdict !== "proved",
    );
    expect(unproved).toEqual([]);
  });
});
