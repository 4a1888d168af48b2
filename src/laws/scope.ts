import type { Certificate, Certifier } from "../domain/core/certifier.js";
import { firstCircuit, type ElementSet, type System } from "../domain/core/system.js";
import { shuffled, someOf, type Chance } from "../math/chance.js";
import { perObject, range, takeUpTo } from "../math/lists.js";
import { ifItFits } from "../run/too-large.js";
import { isSampled, type Role } from "./law.js";

/** Up to this many certificates are checked completely. Condition (e) looks at every pair. */
const MOST_CERTIFICATES = { directed: 3_000, other: 10_000 };
/** The same for one of many generated instances, where that would cost too much. */
const MOST_AMONG_MANY = { "among-many": 1_000, large: 120, glance: 24 };

const listedUpTo = perObject(
  (_certifier: Certifier) => new Map<number, readonly Certificate[] | undefined>(),
);

/** All of 𝒩, or undefined where it is too large to check completely. */
export function allCertificates(
  certifier: Certifier,
  role: Role = "alone",
): readonly Certificate[] | undefined {
  if (certifier.listed && !isSampled(role)) return certifier.listed;
  const most =
    role === "alone"
      ? MOST_CERTIFICATES[certifier.isDirected ? "directed" : "other"]
      : MOST_AMONG_MANY[role];
  const known = listedUpTo(certifier);
  if (!known.has(most)) {
    const listed = ifItFits(() => takeUpTo(certifier.certificates(), most));
    known.set(most, listed?.complete ? listed.items : undefined);
  }
  return known.get(most);
}

/** A part of a large system in which elements compete. */
interface Neighbourhood {
  /** Absent where the system has no circuit. */
  readonly circuit?: ElementSet;
  /** The circuit, earlier ones and some elements more: a few, or enough for sets of high rank. */
  readonly nearby: ElementSet;
}

const CIRCUITS_PER_ORDER = 12;
const FEW = 8;
const MANY = 100;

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
  let order: number[] = [];
  let previous: ElementSet = [];
  for (let i = 0; i < count && elements.length > 0; i++) {
    let circuit = i % CIRCUITS_PER_ORDER === 0 ? undefined : firstCircuit(system, order);
    if (!circuit) {
      order = shuffled(chance, elements);
      circuit = firstCircuit(system, order);
    }
    const others = someOf(chance, elements, i % 3 === 1 ? MANY : FEW);
    yield { circuit, nearby: [...new Set([...(circuit ?? []), ...previous, ...others])] };
    previous = circuit ?? [];
    if (previous.length > 0) order.splice(order.indexOf(previous[0]!), 1);
  }
}

/** Past this many elements nearby, a set is too costly to serve one certificate alone. */
const MOST_NEARBY_UNSHARED = 24;

/** A few random certificates for each of `elements`. */
export function drawCertificates(
  certifier: Certifier,
  elements: ElementSet,
  nearby: ElementSet,
  each: number,
  chance: Chance,
): Certificate[] {
  const sharesSets = certifier.isDirected && nearby.length > MOST_NEARBY_UNSHARED;
  return range(each).flatMap(() => {
    const sets: ElementSet[] = [];
    return elements.flatMap((element) => {
      const set = sets.find((drawn) => drawn.includes(element));
      const certificate = set ? { set, element } : certifier.draw(element, nearby, chance);
      if (certificate && sharesSets && !set) sets.push(certificate.set);
      return certificate ?? [];
    });
  });
}
