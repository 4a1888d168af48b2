import { firstCircuit, greedy } from "../../domain/core/system.js";
import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { showCount } from "../../input/limits.js";
import { largest } from "../../math/lists.js";
import { withinSeconds } from "../../run/deadline.js";
import { raiseByCounting, type Bounds } from "./bounds.js";
import { boundByPacking, simpleElements } from "./count-blocks.js";
import type { LeastK } from "./least-k.js";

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
export function boundsWithoutListing(json: JsonObject, seconds: number): Omit<LeastK, "seconds"> {
  const own = buildInstance(json);
  const { system } = own;
  const canonical = buildInstance(json, { certifier: "canonical" });
  const kOf = ({ certifier, directedK }: Instance): number => Math.floor(directedK ?? certifier.k);
  const best = own.certifier.isDirected && kOf(own) <= kOf(canonical) ? own : canonical;
  const upper = kOf(best);

  const elements = simpleElements(system);
  const bounds: Bounds =
    (firstCircuit(system, elements)?.length ?? 0) >= 3
      ? { lower: 2, lowerBy: "circuit", upper }
      : { lower: 1, lowerBy: "definition", upper };
  if (bounds.lower < upper)
    raiseByCounting(
      bounds,
      withinSeconds(seconds, () => boundByPacking(system)),
    );
  if (upper < bounds.lower) throw new Error(`k = ${upper} lies below its bound ${bounds.lower}`);
  if (bounds.lower === 1 && upper > 1)
    throw new InputError("the system is too large for synth to list, and counting gives no bound");
  const starts = system.isMatroid ? [[]] : elements.map((element) => [element]);
  return {
    k: upper,
    least: upper === bounds.lower,
    lowerBound: bounds.lower,
    lowerBoundBy: bounds.lowerBy,
    counted: bounds.counted,
    certifier: best.certifier.name,
    proved: false,
    elements: system.elements.length,
    rank: largest(
      starts.map((start) => greedy(system, elements, start).length),
      0,
    ),
    note: "There are too many certificates to list, so the upper bound is the built-in construction's.",
  };
}
