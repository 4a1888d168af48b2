import { expect } from "vitest";
import { RankedSubsets } from "../../dist/commands/guarantee/table.js";
import { defineAlgorithm, guarantee } from "../../dist/index.js";
import { range } from "../../dist/math/lists.js";
import { LONG } from "./clock.js";
import { readJson, reference } from "./harness.js";

export const REFERENCE = readJson(reference("guarantees"));
export const OBJECTIVES = ["weight", "probability"];
export const instance = (system) => ({ version: 1, system });
export const named = (name) => instance(REFERENCE[name].system);
export const uniform = (rank, n) =>
  instance({ type: "uniform", rank, elements: range(n).map((i) => `e${i}`) });
export const graph = (...edges) =>
  instance({
    type: "graphic",
    edges: Object.fromEntries(edges.map((ends, i) => [`e${i}`, [...ends]])),
  });
export const one = async (input, options = {}) =>
  (await guarantee([input], { workers: 1, time: LONG, ...options })).results[0];
export const rankingsOf = (n) => new RankedSubsets(n).rankings.filter(({ length }) => length === n);

/** A triangle with one edge doubled. Its certifier treats the two copies' ends differently. */
export const SMALL = graph("ab", "bc", "ac", "bc");

/** Takes the first record after one arrival, by a test that `beats` supplies. */
export const afterOne = (beats, more = {}) =>
  defineAlgorithm({
    ...more,
    start() {
      let best;
      return ({ weights: [{ element, value }], fits }) => {
        const takes = best !== undefined && beats(value, best) && fits(element);
        best = Math.max(best ?? 0, value);
        return takes ? element : undefined;
      };
    },
  });

export function expectValue(found, { value, exact }) {
  expect(Math.abs(found.value - value)).toBeLessThan(1e-9);
  if (exact) expect(found.exact).toBe(exact);
  if (!found.exact) expect(found.high - found.low).toBeLessThan(1e-9);
}
