import { INSTANCE_VERSION, type InstanceJson } from "../../../domain/families/instance.js";
import { letter } from "../../../domain/generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import type { TemplateModel } from "../../../domain/algorithms/template/all.js";
import { range } from "../../../math/lists.js";

/** The k of Table 1's rows: 1, 2, and two of "3 or more". */
export const TABLE_KS = [1, 2, 3, 4];

/** The element `prize` of k items, beside an element for each single item. */
export function bundleAndItems(k: number): JsonObject {
  const items = range(k).map(letter);
  const singles = Object.fromEntries(items.map((item) => [item, [item]]));
  return { type: "hypergraph", edges: { ...singles, prize: items } };
}

/** The same as a matchoid, with a unitary matroid for each item. */
function bundleAsMatchoid(k: number): JsonObject {
  const matroids = range(k).map((i) => ({ type: "partition", parts: [[letter(i), "prize"]] }));
  return { type: "matchoid", matroids };
}

/** Both other edges point at an end of `prize`. */
const TRIANGLE = { type: "graphic", edges: { a: ["r", "u"], b: ["r", "v"], prize: ["u", "v"] } };

/** m agents, who crowd the k elements that block a prize worth far more than all else. */
export function crowdedInstance(
  system: JsonObject,
  k: number,
  model: TemplateModel,
  m: number,
): InstanceJson {
  const prize = { prize: "1e18" };
  const member = (i: number): JsonObject =>
    Object.fromEntries(range(k).map((j) => [letter(j), (10 + j) * 2 ** i]));
  const gamble = (usual: JsonObject): { p: string; weights: JsonObject }[] => [
    { p: "1/1000000", weights: prize },
    { p: "999999/1000000", weights: usual },
  ];
  const crowd = range(m - 1).map((i) => ({ weights: member(i) }));
  const agents = {
    iid: [{ count: m, outcomes: gamble(member(0)) }],
    "prophet-secretary": [...crowd, { outcomes: gamble({}) }],
    secretary: [...crowd, { weights: prize }],
  }[model];
  return { version: INSTANCE_VERSION, system, agents };
}

const ODD_CYCLE = { type: "hypergraph", edges: { a: ["u", "v"], b: ["v", "w"], c: ["w", "u"] } };

/** Equal agents on an odd cycle. The sampler draws at random, and yet Algorithm 1 has few runs. */
export function sharedOddCycle(): InstanceJson {
  const agents = [{ count: 3, weights: { a: 10, b: 11, c: 12 } }];
  return { version: INSTANCE_VERSION, system: ODD_CYCLE, agents };
}

/** Three rivals on an odd cycle, where the LP's optimum is fractional. */
function oddCycles(): InstanceJson[] {
  const matroids = ["ab", "bc", "ca"].map((pair) => ({
    type: "partition",
    parts: [pair.split("")],
  }));
  const agents = range(3).map((i) => ({ weights: { [letter(i)]: 10 + i } }));
  return [
    { version: INSTANCE_VERSION, system: ODD_CYCLE, agents },
    { version: INSTANCE_VERSION, system: { type: "matchoid", matroids }, agents },
  ];
}

/** Most random instances lie far above the bounds, and would pass a false one. These come close. */
export function crowdedInstances(model: TemplateModel): InstanceJson[] {
  return [
    ...TABLE_KS.flatMap((k) => [4, 7].map((m) => crowdedInstance(bundleAndItems(k), k, model, m))),
    crowdedInstance(TRIANGLE, 2, model, 4),
    crowdedInstance(bundleAsMatchoid(2), 2, model, 4),
    ...oddCycles(),
  ];
}
