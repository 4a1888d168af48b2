import { ifItFits } from "../evaluate/exact.js";
import { oneOf, shuffled, type Chance } from "../math/chance.js";
import { perObject, range, takeUpTo } from "../math/lists.js";
import type { Certificate, Certifier } from "../systems/certifier.js";
import { firstCircuit, type ElementSet, type System } from "../systems/system.js";

/** Up to this many certificates are checked completely. Condition (e) looks at every pair. */
const MOST_CERTIFICATES = { directed: 3_000, other: 10_000 };

/** All of 𝒩, or undefined where it is too large to check completely. */
export const allCertificates = perObject(
  (certifier: Certifier): readonly Certificate[] | undefined => {
    if (certifier.listed) return certifier.listed;
    const most = MOST_CERTIFICATES[certifier.isDirected ? "directed" : "other"];
    const listed = ifItFits(() => takeUpTo(certifier.certificates(), most));
    return listed?.complete ? listed.items : undefined;
  },
);

/** A corner of a large system in which elements compete. */
interface Neighbourhood {
  /** Absent where the system has no circuit. */
  readonly circuit?: ElementSet;
  /** The circuit, earlier ones and a few elements more. */
  readonly nearby: ElementSet;
}

const CIRCUITS_PER_ORDER = 12;

/**
 * Random neighbourhoods. Random elements of a large system seldom compete, so these grow around
 * circuits. Each circuit found is then broken, which lets longer ones appear.
 */
export function* neighbourhoods(
  system: System,
  chance: Chance,
  count: number,
): Generator<Neighbourhood> {
  const elements = range(system.elements.length);
  let [order, previous]: [number[], ElementSet] = [[], []];
  for (let i = 0; i < count && elements.length > 0; i++) {
    let circuit = i % CIRCUITS_PER_ORDER === 0 ? undefined : firstCircuit(system, order);
    circuit ??= firstCircuit(system, (order = shuffled(chance, elements)));
    const others = range(8).map(() => oneOf(chance, elements));
    yield { circuit, nearby: [...new Set([...(circuit ?? []), ...previous, ...others])] };
    previous = circuit ?? [];
    if (previous.length > 0) order.splice(order.indexOf(previous[0]!), 1);
  }
}

/** A few random certificates for each of `elements`. */
export function drawCertificates(
  certifier: Certifier,
  elements: ElementSet,
  nearby: ElementSet,
  each: number,
  chance: Chance,
): Certificate[] {
  return elements.flatMap((element) =>
    range(each).flatMap(() => certifier.draw(element, nearby, chance) ?? []),
  );
}
