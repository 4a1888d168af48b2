import { greedy, type ElementSet, type System } from "../../core/system.js";
import { ascending, range, total } from "../../../math/lists.js";

/** Past this many overlaps of two circuits, elimination is not tried and the system counts as no matroid. */
const MOST_OVERLAPS = 2e8;

/** The circuits as a tree of their elements in ascending order, so that a search visits only subsets. */
class CircuitTree {
  readonly #children = new Map<number, CircuitTree>();
  #isEnd = false;

  add(circuit: ElementSet): void {
    const end = ascending(circuit).reduce((node: CircuitTree, element) => {
      if (!node.#children.has(element)) node.#children.set(element, new CircuitTree());
      return node.#children.get(element)!;
    }, this);
    end.#isEnd = true;
  }

  /** Whether `set` holds a circuit. It keeps its own stack, since a circuit can be very long. */
  hasCircuitIn(set: ElementSet): boolean {
    const members = new Set(set);
    const stack: CircuitTree[] = [this];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.#isEnd) return true;
      const children = node.#children;
      for (const element of children.size < members.size ? children.keys() : members) {
        const child = members.has(element) && children.get(element);
        if (child) stack.push(child);
      }
    }
    return false;
  }
}

/** The sets of at most `most` elements that hold no circuit. */
export function circuitSystem(
  elements: readonly string[],
  listed: readonly ElementSet[],
  most = Infinity,
): System {
  const tree = new CircuitTree();
  const circuits: ElementSet[] = [];
  // A listed set that holds another says nothing new, and would fail elimination.
  for (const set of listed.toSorted((a, b) => a.length - b.length)) {
    if (tree.hasCircuitIn(set)) continue;
    tree.add(set);
    circuits.push(set);
  }
  const system: System = {
    elements,
    isMatroid: false,
    isIndependent: (set) => set.length <= most && !tree.hasCircuitIn(set),
  };
  return { ...system, isMatroid: satisfiesElimination(system, circuits) };
}

/**
 * Circuit elimination: the union of two circuits stays dependent without a common element. Unions of
 * over r + 2 elements are skipped, where greedy finds r. If the others pass, the truncation to r + 1 is
 * a matroid with a basis of r, so no larger set is independent.
 */
function satisfiesElimination(system: System, circuits: readonly ElementSet[]): boolean {
  const holding = system.elements.map((): number[] => []);
  for (const [i, circuit] of circuits.entries())
    for (const element of circuit) holding[element]!.push(i);
  if (total(holding.map(({ length }) => length ** 2 / 2)) > MOST_OVERLAPS) return false;
  const involved = range(holding.length).filter((element) => holding[element]!.length > 0);
  const widest = greedy(system, involved).length + 2;
  const isNew = unionFilter(circuits, involved);
  const shared = new Int32Array(circuits.length);
  for (const [i, circuit] of circuits.entries()) {
    const met: number[] = [];
    for (const element of circuit) {
      for (const j of holding[element]!) {
        if (j >= i) break;
        if (shared[j] === 0) met.push(j);
        shared[j]!++;
      }
    }
    for (const j of met) {
      const other = circuits[j]!;
      const size = circuit.length + other.length - shared[j]!;
      shared[j] = 0;
      if (size <= widest && isNew(i, j) && !staysDependent(system, circuit, other)) return false;
    }
  }
  return true;
}

function staysDependent(system: System, circuit: ElementSet, other: ElementSet): boolean {
  const members = new Set(other);
  const union = [...new Set([...circuit, ...other])];
  return circuit.every(
    (common) => !members.has(common) || !system.isIndependent(union.filter((e) => e !== common)),
  );
}

/** Says of two circuits whether their union is new. Many pairs have one union, and one check serves them all. */
function unionFilter(
  circuits: readonly ElementSet[],
  involved: ElementSet,
): (i: number, j: number) => boolean {
  if (involved.length > 52) return () => true;
  // A union is a bitmask of up to 52 bits, in two parts because `|` works on 32.
  const masksOn = (part: ElementSet): number[] =>
    circuits.map((circuit) => total(part.map((e, bit) => (circuit.includes(e) ? 1 << bit : 0))));
  const low = masksOn(involved.slice(0, 30));
  const high = masksOn(involved.slice(30));
  const seen = new Set<number>();
  return (i, j) => {
    const union = (high[i]! | high[j]!) * 2 ** 30 + (low[i]! | low[j]!);
    if (seen.has(union)) return false;
    // A `Set` cannot grow without limit, and a forgotten union is only checked again.
    if (seen.size >= 4e6) seen.clear();
    seen.add(union);
    return true;
  };
}
