import type { AlgorithmDefinition } from "../../../domain/algorithms/algorithm.js";
import { restricted, type System } from "../../../domain/core/system.js";
import { InputError, quote } from "../../../input/errors.js";
import { Field } from "../../../input/field.js";
import { parseNumber } from "../../../input/numbers.js";
import { Fraction } from "../../../math/fraction.js";
import { bitMask, perObject, positions } from "../../../math/lists.js";
import { membersOf, rankTable } from "../matroid.js";
import { Orbits } from "../orbits.js";
import { MODEL } from "../replay.js";
import type { Ranking } from "../targets.js";
import { spannedPlaces, type DecisionProcess } from "./states.js";

const VERSION = 1;
export const MOST_ELEMENTS_IN_A_PART = 12;

/** With `ranking` seen, `arrival` last and `spanned` the others that are spanned: the chance to accept. */
interface PolicyRule {
  readonly ranking: readonly string[];
  readonly arrival: string;
  readonly spanned: readonly string[];
  readonly accept: string;
}

/** A rule holds for all its images under its part's automorphisms. Without one, the arrival is rejected. */
export interface PolicyFile {
  readonly version: number;
  readonly parts: readonly {
    readonly elements: readonly string[];
    readonly bases: readonly (readonly string[])[];
    readonly rules: readonly PolicyRule[];
  }[];
}

interface PartPolicy {
  readonly part: System;
  readonly process: DecisionProcess;
  readonly policy: readonly Fraction[];
}

export function policyFile(parts: readonly PartPolicy[]): PolicyFile {
  const written = parts.map(({ part, process, policy }) => {
    const { elements } = part;
    const names = (set: Ranking): string[] => set.map((element) => elements[element]!);
    const rules = process.steps.flatMap(({ from, ranking, place }, step) => {
      if (policy[step]!.sign === 0) return [];
      const { spanned } = process.states[from]!;
      const held = ranking.toSpliced(place, 1).filter((_, own) => spanned & (1 << own));
      const arrival = elements[ranking[place]!]!;
      const accept = policy[step]!.toString();
      return [{ ranking: names(ranking), arrival, spanned: names(held), accept }];
    });
    return { elements, bases: basesOf(rankTable(part)).map(membersOf).map(names), rules };
  });
  return { version: VERSION, parts: written };
}

function basesOf(ranks: Uint8Array): number[] {
  const rank = ranks.at(-1);
  return [...ranks.keys()].filter((set) => ranks[set] === rank && membersOf(set).length === rank);
}

interface ReadPart {
  readonly names: readonly string[];
  readonly ranks: Uint8Array;
  readonly orbits: Orbits;
  readonly chances: ReadonlyMap<string, string>;
}

function keyOf(
  { ranks, orbits }: Omit<ReadPart, "chances">,
  ranking: Ranking,
  arrival: number,
  held: number,
): string {
  const spanned = spannedPlaces(ranks, ranking, held);
  return `${orbits.of(ranking).ranking.join()}|${ranking.indexOf(arrival)}|${spanned}`;
}

function readPart(field: Field): ReadPart {
  const { elements, bases, rules } = field.fields("elements", "bases", "rules");
  const names = elements.names();
  if (names.length > MOST_ELEMENTS_IN_A_PART)
    elements.fail(`a part has at most ${MOST_ELEMENTS_IN_A_PART} elements`);
  const numberOf = (name: Field): number => names.indexOf(name.oneOf(names));
  const setOf = (list: Field): number[] => {
    list.names(); // Refuses a repeated name.
    return list.list().map(numberOf);
  };
  const masks = bases.list().map((basis) => bitMask(setOf(basis)));
  const isIndependent = (set: Ranking): boolean =>
    masks.some((mask) => (bitMask(set) & ~mask) === 0);
  const ranks = rankTable({ elements: names, isMatroid: true, isIndependent });
  const part = { names, ranks, orbits: new Orbits(ranks) };
  const chances = new Map<string, string>();
  for (const rule of rules.list()) {
    const own = rule.fields("ranking", "arrival", "spanned", "accept");
    const ranking = setOf(own.ranking);
    const arrival = numberOf(own.arrival);
    const p = own.accept.number();
    if (!ranking.includes(arrival)) own.arrival.fail("the arrival is not in the ranking");
    if (p.sign < 0 || p.compare(Fraction.ONE) > 0) own.accept.fail("expected a probability");
    const key = keyOf(part, ranking, arrival, bitMask(setOf(own.spanned)));
    if (chances.has(key)) rule.fail("an earlier rule is for the same state, or an image of it");
    chances.set(key, p.toString());
  }
  return { ...part, chances };
}

/** A saved policy as an ordinary algorithm. It is data, so it can do nothing but compare weights. */
export function policyAlgorithm(name: string, json: unknown): AlgorithmDefinition {
  const root = new Field(json);
  root.version("policy", VERSION);
  const parts = root.fields("version", "parts").parts.list().map(readPart);

  /** For each element of the system, its part and its number there. */
  const placesIn = perObject((system: System): Map<number, { part: number; own: number }> => {
    const numbers = positions(system.elements);
    const places = new Map<number, { part: number; own: number }>();
    for (const [part, { names, ranks }] of parts.entries()) {
      const missing = names.find((element) => !numbers.has(element));
      if (missing !== undefined)
        throw new InputError(`${name} is for a matroid with the element ${quote(missing)}`);
      const members = names.map((element) => numbers.get(element)!);
      if (rankTable(restricted(system, members)).join() !== ranks.join())
        throw new InputError(`${name} is for another matroid on these elements`);
      for (const [own, element] of members.entries()) places.set(element, { part, own });
    }
    return places;
  });

  return {
    name,
    models: [MODEL],
    setting: { onePerElement: true },
    isOrdinal: true,
    start({ system, random, exposeState }) {
      const places = placesIn(system);
      const seen = parts.map((): { own: number; weight: Fraction }[] => []);
      const held = parts.map(() => 0);
      // The order so far is not enough: the weights decide where a later arrival ranks.
      exposeState(() =>
        seen.map((all) => all.map(({ own, weight }) => `${own}:${weight.toString()}`)),
      );
      return ({ weights: [bid], fits }) => {
        const place = bid && places.get(bid.element);
        if (!place) return undefined;
        const { part, own } = place;
        const arrived = seen[part]!;
        arrived.push({ own, weight: parseNumber(bid.exact) });
        arrived.sort((a, b) => b.weight.compare(a.weight) || a.own - b.own);
        const ranking = arrived.map((entry) => entry.own);
        const p = parts[part]!.chances.get(keyOf(parts[part]!, ranking, own, held[part]!));
        if (p === undefined || !fits(bid.element) || (p !== "1" && !random.flip(p)))
          return undefined;
        held[part]! |= 1 << own;
        return bid.element;
      };
    },
  };
}
