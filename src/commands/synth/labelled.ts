import { ascending, product, range, total } from "../../math/lists.js";
import type { Sat } from "../../solvers/sat.js";
import type { ElementSet } from "../../domain/core/system.js";
import type { Encoding, Problem } from "./problem.js";

/**
 * A restriction: the solver gives each node one of a few labels, and a block depends on the later
 * node's element and label alone. With `bothEnds`, the same goes for the earlier node.
 */
export interface Labelling {
  readonly labels: number;
  readonly bothEnds: boolean;
}

/** `element` comes just before the elements of `rest`, which end an ordering of a circuit. */
interface CircuitStep {
  readonly element: number;
  readonly rest: ElementSet;
  readonly closes: boolean;
}

export function stepsOf({ circuits, ofElement }: Problem): CircuitStep[] {
  const steps: CircuitStep[] = [];
  const seen = new Set<string>();
  const visit = (set: ElementSet, closes: boolean): void => {
    if (set.length < 2 || seen.has(set.join())) return;
    seen.add(set.join());
    set.forEach((element, i) => {
      const rest = set.toSpliced(i, 1);
      if (ofElement[element]!.length > 0) steps.push({ element, rest, closes });
      visit(rest, false);
    });
  };
  for (const circuit of circuits) visit(circuit, true);
  return steps;
}

/** About how many clauses condition (c) takes. */
export function countClauses(
  { ofElement }: Problem,
  steps: readonly CircuitStep[],
  { labels, bothEnds }: Labelling,
): number {
  const clausesOf = ({ element, rest }: CircuitStep): number =>
    labels ** (rest.length + 1) * (bothEnds ? 1 : ofElement[element]!.length);
  return total(steps.map(clausesOf));
}

/** All the clauses at once. That it is unsatisfiable says nothing about other certifiers. */
export function labelledEncoding(
  sat: Sat,
  { nodes, ofSet, ofElement }: Problem,
  steps: readonly CircuitStep[],
  { labels, bothEnds }: Labelling,
  k: number,
): Encoding {
  // A tag is an element with a label.
  const tagsOf = ofElement.map((own, element) =>
    range(Math.min(labels, own.length)).map((label) => element * labels + label),
  );
  const tags = tagsOf.flat();
  const row = (): number[] => range(ofElement.length * labels).map(() => sat.variable());
  const has = nodes.map(({ element }) => tagsOf[element]!.map(() => sat.variable()));
  const nodeBlocks = nodes.map(row);
  const tagBlocks = bothEnds ? range(ofElement.length * labels).map(row) : [];

  ofElement.forEach((own, element) =>
    own.forEach((node, i) => {
      // Labels are interchangeable, so the i-th node of an element needs none past the i-th.
      sat.add(has[node]!.slice(0, i + 1));
      for (const tag of tagsOf[element]!) sat.add([nodeBlocks[node]![tag]!]);
      if (!bothEnds) return;
      tagsOf[element]!.forEach((ownTag, label) => {
        for (const tag of tags)
          sat.add([-has[node]![label]!, -tagBlocks[ownTag]![tag]!, nodeBlocks[node]![tag]!]);
      });
    }),
  );
  for (const owners of ofSet)
    for (const tag of tags)
      sat.atMost(
        k,
        owners.map((node) => nodeBlocks[node]![tag]!),
      );

  // One variable says that some certification has exactly these tags. It stands for every order.
  const reached = new Map<string, number>();
  const certified = (set: readonly number[]): number => {
    const key = ascending(set).join();
    if (!reached.has(key)) reached.set(key, sat.variable());
    return reached.get(key)!;
  };
  for (const tag of tags) sat.add([certified([tag])]);
  for (const { element, rest, closes } of steps) {
    for (const later of product(rest.map((other) => tagsOf[other]!))) {
      const before = -certified(later);
      const unless = (blocks: readonly number[]): number[] => [
        before,
        ...later.map((tag) => blocks[tag]!),
      ];
      if (closes && !bothEnds) {
        for (const node of ofElement[element]!) sat.add(unless(nodeBlocks[node]!));
        continue;
      }
      tagsOf[element]!.forEach((tag, label) => {
        const after = closes ? [] : [certified([tag, ...later])];
        if (bothEnds) return sat.add([...unless(tagBlocks[tag]!), ...after]);
        for (const node of ofElement[element]!)
          sat.add([...unless(nodeBlocks[node]!), -has[node]![label]!, ...after]);
      });
    }
  }

  return {
    advance(effort) {
      const satisfiable = sat.solve(effort);
      if (!satisfiable) return satisfiable === false ? "unsatisfiable" : undefined;
      const model = sat.model();
      const tagOf = nodes.map(
        ({ element }, node) => element * labels + has[node]!.findIndex((label) => model[label]),
      );
      return (earlier, later) => model[nodeBlocks[earlier]![tagOf[later]!]!]!;
    },
  };
}
