import { directedCertifier, pieceBlocking, type Certifier } from "../../core/certifier.js";
import type { ElementSet } from "../../core/system.js";
import { largest, range } from "../../../math/lists.js";
import type { LaminarMatroid } from "./system.js";

/** A set that constrains, or a lone element as a set of capacity 1. It has `capacity` slots in a row. */
interface Node {
  readonly capacity: number;
  readonly parent: Node | undefined;
  readonly children: Node[];
  /** The most slots that one element needs in this set and those inside it. */
  level: number;
  /** Whether its slots are some of its parent's, so that one slot serves for both. */
  isShared: boolean;
  firstSlot: number;
}

/**
 * In an independent set, each element holds a slot of its own in every set around it. Certificates
 * block where they hold the same slot, so k is the most slots that one element holds.
 */
export function laminarCertifier(system: LaminarMatroid): Certifier {
  const { nodes, lowest } = treeOf(system);
  shareSlots(nodes);
  numberSlots(nodes);
  const needs = lowest.map((start) => {
    const own = start ? [start] : [];
    for (let node = start; node?.parent; node = node.parent)
      if (!node.isShared) own.push(node.parent);
    return own;
  });
  return directedCertifier(system, {
    name: "laminar",
    k: largest(
      needs.map(({ length }) => length),
      1,
    ),
    ...pieceBlocking((set) => slotsOf(set, needs)),
  });
}

/** The nodes, parents first, and each element's lowest. A loop has none. */
function treeOf(system: LaminarMatroid): { nodes: Node[]; lowest: (Node | undefined)[] } {
  const nodes: Node[] = [];
  const lowest = system.elements.map((): Node | undefined => undefined);
  // A set adds nothing inside one of no greater capacity.
  const add = (elements: ElementSet, capacity: number): void => {
    const parent = lowest[elements[0]!];
    if (parent && parent.capacity <= capacity) return;
    const node = { capacity, parent, children: [], level: 1, isShared: false, firstSlot: 0 };
    if (capacity > 0) parent?.children.push(node);
    nodes.push(node);
    for (const element of elements) lowest[element] = node;
  };
  for (const { elements, capacity } of bindingSets(system)) add(elements, capacity);
  for (const element of range(lowest.length)) add([element], 1);
  return { nodes, lowest: lowest.map((node) => (node!.capacity > 0 ? node : undefined)) };
}

/** The sets whose capacity is less than what the sets inside them allow. */
function bindingSets({ sets, chains }: LaminarMatroid): LaminarMatroid["sets"] {
  const allowed = sets.map(({ elements }) => elements.length);
  for (const place of range(sets.length).reverse()) {
    const { elements, capacity } = sets[place]!;
    const excess = allowed[place]! - capacity;
    if (excess <= 0) continue;
    for (const outer of chains[elements[0]!]!) if (outer < place) allowed[outer]! -= excess;
  }
  return sets.filter(({ capacity }, place) => capacity < allowed[place]!);
}

/** A set lends its slots to its children of the highest level, if it has enough for them all. */
function shareSlots(nodes: readonly Node[]): void {
  for (const node of nodes.toReversed()) {
    const top = largest(
      node.children.map(({ level }) => level),
      1,
    );
    const highest = node.children.filter(({ level }) => level === top);
    const hasRoom = highest.reduce((sum, { capacity }) => sum + capacity, 0) <= node.capacity;
    node.level = hasRoom ? top : top + 1;
    for (const child of highest) child.isShared = hasRoom;
  }
}

function numberSlots(nodes: readonly Node[]): void {
  let unused = 0;
  for (const node of nodes) {
    if (!node.isShared) {
      node.firstSlot = unused;
      unused += node.capacity;
    }
    let next = node.firstSlot;
    for (const child of node.children.filter(({ isShared }) => isShared)) {
      child.firstSlot = next;
      next += child.capacity;
    }
  }
}

/** Small sets choose first, since a set's slots include those that it lends. */
function slotsOf(set: ElementSet, needs: readonly (readonly Node[])[]): Map<number, number[]> {
  const slots = new Map(set.map((element): [number, number[]] => [element, []]));
  const held = new Set<number>();
  const resumeAt = new Map<Node, number>();
  const requests = set.flatMap((element) => needs[element]!.map((node) => ({ element, node })));
  for (const { element, node } of requests.sort((a, b) => a.node.capacity - b.node.capacity)) {
    let slot = resumeAt.get(node) ?? node.firstSlot;
    while (held.has(slot)) slot++;
    held.add(slot);
    resumeAt.set(node, slot + 1);
    slots.get(element)!.push(slot);
  }
  return slots;
}
