import { Fraction, largerFirst, lcm } from "../math/fraction.js";
import { ascending, once } from "../math/lists.js";
import { UnionFind } from "../math/union-find.js";
import type { Exchanges } from "./matroid-intersection.js";

export interface Decomposition {
  /** Independent sets with weights that sum to 1. Without violations, they average to y. */
  readonly sets: readonly { readonly set: readonly number[]; readonly weight: Fraction }[];
  /** Independent sets whose spans hold more of y than their rank allows. */
  readonly violations: readonly (readonly number[])[];
}

interface Part {
  readonly set: readonly number[];
  readonly replaceable: ReturnType<Exchanges>;
  weight: bigint;
}

/** `element` enters `part`, in place of the next move's element or at no one's cost. */
interface Move {
  readonly element: number;
  readonly part: Part;
  readonly displaced?: number;
}

/**
 * Writes y as a convex combination of a matroid's independent sets, or finds rank inequalities that
 * it breaks, by augmenting paths (Cunningham, "Testing membership in matroid polyhedra"). The result
 * depends on y alone.
 */
export function decompose(exchanges: Exchanges, y: ReadonlyMap<number, Fraction>): Decomposition {
  const whole = [...y.values()].reduce((common, value) => lcm(common, value.denominator), 1n);
  const parts = new Map<string, Part>();
  const addWeight = (members: Iterable<number>, weight: bigint): void => {
    const set = ascending(members);
    const known = parts.get(set.join());
    if (known) known.weight += weight;
    else parts.set(set.join(), { set, weight, replaceable: cachedExchanges(exchanges, set) });
  };
  addWeight([], whole);

  const violations = new Map<string, readonly number[]>();
  for (const [element, value] of inDescendingOrder(y)) {
    for (let lacking = value.numerator * (whole / value.denominator); lacking > 0n;) {
      const { path, reached } = shortestPath([...parts.values()], element);
      if (!path) {
        // Nothing reached can enter any part, so every part spans all that was reached.
        const [first] = parts.values();
        const basis = first!.set.filter((member) => reached.has(member));
        violations.set(basis.join(), basis);
        break;
      }
      const amount = path.reduce(
        (least, { part }) => (part.weight < least ? part.weight : least),
        lacking,
      );
      const changed = new Map(path.map(({ part }) => [part, new Set(part.set)]));
      for (const move of path) {
        const members = changed.get(move.part)!;
        members.add(move.element);
        if (move.displaced !== undefined) members.delete(move.displaced);
      }
      for (const part of changed.keys()) {
        part.weight -= amount;
        if (part.weight === 0n) parts.delete(part.set.join());
      }
      for (const members of changed.values()) addWeight(members, amount);
      lacking -= amount;
    }
  }
  return {
    sets: [...parts.values()].map(({ set, weight }) => ({
      set,
      weight: Fraction.of(weight, whole),
    })),
    violations: [...violations.values()],
  };
}

/** Many searches put the same question to one part. The answers are sorted, to fix their order. */
function cachedExchanges(exchanges: Exchanges, set: readonly number[]): ReturnType<Exchanges> {
  const ask = once(() => exchanges(set));
  const answers = new Map<number, readonly number[] | undefined>();
  return (element) => {
    if (!answers.has(element)) {
      const members = ask()(element);
      answers.set(element, members && ascending(members));
    }
    return answers.get(element);
  };
}

function shortestPath(
  parts: Part[],
  start: number,
): { path?: Move[]; reached: ReadonlyMap<number, unknown> } {
  // Heavy parts first let each augmentation carry more.
  parts.sort((a, b) => largerFirst(a.weight, b.weight));
  const reached = new Map<number, Move | undefined>([[start, undefined]]);
  for (const element of reached.keys()) {
    for (const part of parts) {
      if (part.set.includes(element)) continue;
      const members = part.replaceable(element);
      if (!members) {
        const path: Move[] = [];
        for (let move: Move | undefined = { element, part }; move; move = reached.get(move.element))
          path.push(move);
        return { path, reached };
      }
      for (const displaced of members)
        if (!reached.has(displaced)) reached.set(displaced, { element, part, displaced });
    }
  }
  return { reached };
}

/**
 * Some violations, far more cheaply than `decompose` finds them, and possibly none. It
 * takes a greedy basis, and tries each fundamental circuit and each group of circuits that overlap.
 */
export function quickViolations(
  exchanges: Exchanges,
  y: ReadonlyMap<number, Fraction>,
): (readonly number[])[] {
  const basis: number[] = [];
  const spanned: { circuit: readonly number[]; value: Fraction }[] = [];
  let replaceable = exchanges([]);
  for (const [element, value] of inDescendingOrder(y)) {
    const circuit = replaceable(element);
    if (circuit) spanned.push({ circuit, value });
    else {
      basis.push(element);
      replaceable = exchanges([...basis]);
    }
  }
  const groups = new UnionFind();
  const candidates = spanned.flatMap(({ circuit }) => {
    for (const member of circuit) groups.join(circuit[0]!, member);
    return [
      ascending(circuit),
      ascending(basis.filter((member) => groups.find(member) === groups.find(circuit[0] ?? -1))),
    ];
  });
  const distinct = new Map(candidates.map((set) => [set.join(), set]));
  return [...distinct.values()].filter((set) => {
    const inside = new Set(set);
    const others = spanned.filter(({ circuit }) => circuit.every((member) => inside.has(member)));
    const load = Fraction.sum([
      ...set.map((member) => y.get(member)!),
      ...others.map(({ value }) => value),
    ]);
    return load.compare(Fraction.of(set.length)) > 0;
  });
}

function inDescendingOrder(y: ReadonlyMap<number, Fraction>): [number, Fraction][] {
  return [...y].sort(([e, a], [f, b]) => b.compare(a) || e - f);
}
