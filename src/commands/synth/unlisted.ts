import { firstCircuit, greedy, type System } from "../../domain/core/system.js";
import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { showCount } from "../../input/limits.js";
import { largest } from "../../math/lists.js";
import type { Step } from "../../run/step.js";
import { firstBounds, summaryOf, type Bounds, type Summary } from "./bounds.js";
import { raiseByPacking, simpleElements } from "./count-blocks.js";

/** The count keeps a number for each pair of elements. */
const MOST_ELEMENTS = 300;

/** Refuses a system that can be neither listed nor counted. */
export function requireCountable({ system, hasUserOracle }: Instance): void {
  if (hasUserOracle)
    throw new InputError(
      "the system is too large for synth to list, and the bounds for larger ones would take the plug-in's oracle on trust",
    );
  if (system.elements.length > MOST_ELEMENTS)
    throw new InputError(
      `the system is too large for synth: it has more than ${showCount(MOST_ELEMENTS)} elements`,
    );
}

/**
 * For a system with too many certificates to list: counting from below, and a built-in construction
 * from above. Call `requireCountable` first.
 */
export function boundsWithoutListing(json: JsonObject, { keep }: Step<Summary>): Summary {
  const own = buildInstance(json);
  const { system } = own;
  const canonical = buildInstance(json, { certifier: "canonical" });
  const kOf = ({ certifier, directedK }: Instance): number => Math.floor(directedK ?? certifier.k);
  const best = own.certifier.isDirected && kOf(own) <= kOf(canonical) ? own : canonical;
  const k = kOf(best);

  const elements = simpleElements(system);
  const bounds = boundsByFirstCircuit(system, k);
  const starts = system.isMatroid ? [[]] : elements.map((element) => [element]);
  const sizes = starts.map((start) => greedy(system, elements, start).length);
  const rank = largest(sizes, 0);
  const answer = (): Summary => ({
    ...summaryOf(system, rank, bounds, { certifier: best.certifier.name, k, proved: false }),
    least: k === bounds.lower,
    note: "There are too many certificates to list, so the upper bound is the built-in construction's.",
  });
  keep(answer);
  if (bounds.lower < k) raiseByPacking(bounds, system);
  if (bounds.lower === 1 && k > 1)
    throw new InputError("the system is too large for synth to list, and counting gives no bound");
  return answer();
}

/** What is known of a system that the search never reached: the canonical certifier's k. */
export function boundsWithoutSearch(system: System): Summary {
  const rank = greedy(system, system.elements.keys()).length;
  const k = Math.max(1, system.isMatroid ? rank : system.elements.length);
  const best = { certifier: "canonical", k, proved: false };
  return summaryOf(system, rank, boundsByFirstCircuit(system, k), best);
}

function boundsByFirstCircuit(system: System, upper: number): Bounds {
  const circuit = firstCircuit(system, simpleElements(system));
  return firstBounds(circuit ? [circuit] : [], upper);
}
