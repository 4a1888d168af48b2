import { firstCircuit, greedy, type System } from "../../domain/core/system.js";
import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { showCount } from "../../input/limits.js";
import { largest } from "../../math/lists.js";
import type { Step } from "../../run/step.js";
import { firstBounds, type Bounds } from "./bounds.js";
import { raiseByPacking, simpleElements } from "./count-blocks.js";
import type { LeastK } from "./result.js";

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

/** For a system with too many certificates to list: counting from below, and a built-in construction from above. */
export function boundsWithoutListing(
  json: JsonObject,
  { keep }: Step<Omit<LeastK, "seconds">>,
): Omit<LeastK, "seconds"> {
  const own = buildInstance(json);
  const { system } = own;
  const canonical = buildInstance(json, { certifier: "canonical" });
  const kOf = ({ certifier, directedK }: Instance): number => Math.floor(directedK ?? certifier.k);
  const best = own.certifier.isDirected && kOf(own) <= kOf(canonical) ? own : canonical;
  const upper = kOf(best);

  const elements = simpleElements(system);
  const bounds = boundsByFirstCircuit(system, upper);
  const starts = system.isMatroid ? [[]] : elements.map((element) => [element]);
  const rank = largest(
    starts.map((start) => greedy(system, elements, start).length),
    0,
  );
  const answer = (): Omit<LeastK, "seconds"> => ({
    k: upper,
    least: upper === bounds.lower,
    lowerBound: bounds.lower,
    lowerBoundBy: bounds.lowerBy,
    counted: bounds.counted,
    certifier: best.certifier.name,
    proved: false,
    elements: system.elements.length,
    rank,
    note: "There are too many certificates to list, so the upper bound is the built-in construction's.",
  });
  keep(answer);
  if (bounds.lower < upper) raiseByPacking(bounds, system);
  if (upper < bounds.lower) throw new Error(`k = ${upper} lies below its bound ${bounds.lower}`);
  if (bounds.lower === 1 && upper > 1)
    throw new InputError("the system is too large for synth to list, and counting gives no bound");
  return answer();
}

/** What is known of a system that the search never reached: the canonical certifier's k. */
export function boundsAtAGlance(system: System): LeastK {
  const rank = greedy(system, system.elements.keys()).length;
  const upper = Math.max(1, system.isMatroid ? rank : system.elements.length);
  const { lower, lowerBy } = boundsByFirstCircuit(system, upper);
  const elements = system.elements.length;
  const certifier = "canonical";
  return {
    k: upper,
    least: false,
    lowerBound: lower,
    lowerBoundBy: lowerBy,
    certifier,
    proved: false,
    elements,
    rank,
    seconds: 0,
  };
}

function boundsByFirstCircuit(system: System, upper: number): Bounds {
  const circuit = firstCircuit(system, simpleElements(system));
  return firstBounds(circuit ? [circuit] : [], upper);
}
