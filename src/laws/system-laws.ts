import { exchangesOf, greedy, type ElementSet, type System } from "../domain/core/system.js";
import type { Instance } from "../domain/families/instance.js";
import { seededChance, shuffled, someOf } from "../math/chance.js";
import { ascending, groupBy, largest, range } from "../math/lists.js";
import type { Witness } from "./evidence.js";
import { searchSize, type Law, type Role } from "./law.js";
import { Naming } from "./naming.js";
import { neighbourhoods } from "./scope.js";

/** Up to this many elements, the oracle is asked about every subset. */
const MOST_ELEMENTS = { alone: 13, "among-many": 10, large: 8, glance: 6 };

/** The independent sets by brute force, which assumes nothing of the oracle. */
function independentSubsets(system: System, role: Role): ElementSet[] | undefined {
  const elements = range(system.elements.length);
  if (elements.length > MOST_ELEMENTS[role]) return undefined;
  return range(2 ** elements.length)
    .map((bits) => elements.filter((element) => bits & (1 << element)))
    .filter((set) => system.isIndependent(set));
}

export const downwardClosed: Law = {
  id: "system.downward-closed",
  about: "system",
  establishes: "downward-closed",
  check(instance, context) {
    const { system } = instance;
    const { evidence, chance } = context;
    const naming = new Naming(instance);
    if (!system.isIndependent([]))
      return evidence.refute({ summary: "the empty set is not independent", subset: [] });

    const all = independentSubsets(system, context.role);
    const sampled = function* (): Generator<ElementSet> {
      const count = searchSize(context, 200);
      for (const { circuit = [], nearby } of neighbourhoods(system, chance, count)) {
        const order = shuffled(chance, nearby);
        yield greedy(system, order);
        // A greedy set is reached through independent sets, so it could hide the very fault.
        const blind = order.slice(0, 1 + chance.below(order.length));
        if (system.isIndependent(blind)) yield blind;
        // If a circuit turns independent with more elements, some step on the way shows it.
        for (let size = circuit.length + 1; size <= nearby.length; size++) {
          const grown = [[...circuit, nearby[size - 1]!], nearby.slice(0, size)];
          yield* grown.filter((set) => system.isIndependent(set));
        }
      }
    };
    for (const set of all ?? sampled()) {
      evidence.count("an independent set");
      evidence.extendReach({ rank: set.length });
      for (const i of set.keys()) {
        const subset = set.toSpliced(i, 1);
        if (system.isIndependent(subset)) continue;
        const summary = `${naming.set(set)} is independent, but its subset ${naming.set(subset)} is not`;
        return evidence.refute(
          { summary, set: naming.names(set), subset: naming.names(subset) },
          set,
        );
      }
    }
    if (all) evidence.scope = "every subset";
  },
};

const ELEMENTS_FOR_CIRCUITS = 16;

/** A built-in matroid's quick way to its circuits, against its oracle. Matchoids and frames rest on it. */
function wrongCircuit(instance: Instance, seed: string): Witness | undefined {
  const { system } = instance;
  const chance = seededChance(seed, "circuits", system.elements.length);
  const elements = someOf(chance, range(system.elements.length), ELEMENTS_FOR_CIRCUITS);
  const set = greedy(system, elements.slice(1));
  const quick = system.exchanges!(set);
  const byOracle = exchangesOf({ ...system, exchanges: undefined })(set);
  const naming = new Naming(instance);
  const show = (members: ElementSet | undefined): string =>
    members ? `can replace ${naming.set(ascending(members))}` : "fits";
  for (const element of elements.filter((other) => !set.includes(other))) {
    const [claimed, found] = [show(quick(element)), show(byOracle(element))];
    if (claimed !== found)
      return {
        summary: `beside ${naming.set(set)}, the shortcut says that ${naming.element(element)} ${claimed}, and the oracle that it ${found}`,
      };
  }
  return undefined;
}

export const exchange: Law = {
  id: "system.exchange",
  about: "system",
  applies: ({ system }) => system.isMatroid,
  establishes: "matroid",
  check(instance, context) {
    const { system } = instance;
    const { evidence, chance } = context;
    const naming = new Naming(instance);
    const refute = (smaller: ElementSet, larger: ElementSet): void =>
      evidence.refute(
        {
          summary: `${naming.set(smaller)} and the larger ${naming.set(larger)} are independent, but no element of the larger extends the smaller`,
          smaller: naming.names(smaller),
          larger: naming.names(larger),
        },
        [...smaller, ...larger],
      );

    const wrong = system.exchanges && wrongCircuit(instance, context.seed);
    if (wrong) return evidence.refute(wrong);

    const all = independentSubsets(system, context.role);
    if (!all) {
      // In a matroid, the maximal independent subsets of any set have one size.
      for (const { nearby } of neighbourhoods(system, chance, searchSize(context, 300))) {
        const a = greedy(system, shuffled(chance, nearby));
        // An order that starts with a few outsiders and then keeps to `a` tests a single exchange.
        const first = chance.below(2) === 0 ? [] : [...someOf(chance, nearby, 2), ...a];
        const b = greedy(system, [...first, ...shuffled(chance, nearby)]);
        evidence.count("two independent sets");
        evidence.extendReach({ rank: a.length });
        if (a.length !== b.length) return a.length < b.length ? refute(a, b) : refute(b, a);
      }
      return;
    }
    const bySize = groupBy(all, (set) => set.length);
    for (const smaller of all) {
      const extenders = range(system.elements.length).map(
        (e) => !smaller.includes(e) && system.isIndependent([...smaller, e]),
      );
      const rivals = bySize.get(smaller.length + 1) ?? [];
      evidence.count("two independent sets", true, Math.max(1, rivals.length));
      const stuck = rivals.find((larger) => !larger.some((element) => extenders[element]));
      if (stuck) return refute(smaller, stuck);
    }
    evidence.extendReach({ rank: largest(bySize.keys(), 0) });
    evidence.scope = "every pair of independent sets";
  },
};
