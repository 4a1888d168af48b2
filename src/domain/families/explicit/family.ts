import { quote } from "../../../input/errors.js";
import type { Field, JsonObject } from "../../../input/field.js";
import { LIMITS, pastLimitMessage } from "../../../input/limits.js";
import { between, oneOf, someOf, type Chance } from "../../../math/chance.js";
import { largest, range, total } from "../../../math/lists.js";
import { canonicalCertifier } from "../../core/certifier.js";
import { greedy, type ElementSet } from "../../core/system.js";
import { hardGroups } from "../../generators/hard-systems.js";
import { bySize, listOf, someLetters, type Arbitrary, type Fc } from "../../generators/pieces.js";
import { gridOfGroups, optionalNames, type Diagram } from "../diagram.js";
import { numbering, type Family, type Member } from "../family.js";
import { circuitSystem } from "./circuits.js";
import { nonbasisSystem } from "./nonbases.js";
import { explicitSystem } from "./system.js";

export const explicitFamily: Family = {
  name: "explicit",
  keywords: ["maximal", "circuits", "nonbases", "rank", "elements", "loops"],
  read: readExplicit,
  diagram: explicitDiagram,
  generateHard: (chance, elements) => ({ maximal: hardGroups(chance, elements) }),
  generate: bySize(smallSystems, largeExplicit),
};

const FORMS = ["maximal", "circuits", "nonbases"] as const;

/** The listed sets and the loops, by their elements' numbers. */
interface ExplicitForm {
  readonly names: readonly string[];
  readonly sets: readonly ElementSet[];
  readonly loops: ElementSet;
}

function readExplicit(field: Field): Member {
  const fields = field.fields("type", ...FORMS, "rank", "elements", "loops");
  const [form, second] = FORMS.filter((name) => fields[name].isPresent);
  if (!form) return field.fail("expected maximal, or circuits, or nonbases with a rank");
  if (second) fields[second].fail(`${form} already gives the system; keep one of the two`);
  const listing = readListing(fields[form], fields.elements, fields.loops);
  if (form === "circuits") return readCircuits(listing, fields.circuits, fields.rank);
  if (form === "nonbases") return readNonbases(listing, fields.nonbases, fields.rank);
  if (fields.rank.isPresent) fields.rank.fail("a rank goes with circuits or nonbases");
  const system = explicitSystem(listing.names, listing.sets);
  const rank = largest(
    listing.sets.map(({ length }) => length),
    0,
  );
  return { system, certifier: canonicalCertifier(system, rank) };
}

function readListing(list: Field, elements: Field, loops: Field): ExplicitForm {
  const sets = list.list().map((set) => set.names());
  const used = new Set(sets.flat());
  const unused = loops.isPresent ? loops.names() : [];
  const clash = unused.find((name) => used.has(name));
  if (clash !== undefined) loops.fail(`${quote(clash)} is in a listed set, so it is not a loop`);
  const ground = elements.isPresent ? new Set(elements.names()) : used;
  for (const [i, set] of sets.entries()) {
    const stray = set.find((name) => !ground.has(name));
    if (stray !== undefined) list.list()[i]!.fail(`${quote(stray)} is not among the elements`);
  }
  const numbered = numbering([...ground, ...unused], list);
  const numbers = (set: readonly string[]): number[] => set.map((name) => numbered.of(name));
  return { names: numbered.names, sets: sets.map(numbers), loops: numbers(unused) };
}

function readCircuits({ names, sets, loops }: ExplicitForm, list: Field, rank: Field): Member {
  const empty = sets.findIndex(({ length }) => length === 0);
  if (empty >= 0) list.list()[empty]!.fail("a circuit cannot be empty");
  const most = rank.isPresent ? rank.integer(0, names.length) : undefined;
  const system = circuitSystem(names, [...sets, ...loops.map((loop) => [loop])], most);
  // Only in a matroid does greedy find the rank. Otherwise the instance asks the solver for it.
  if (!system.isMatroid) return { system };
  const found = greedy(system, range(names.length)).length;
  if (found < (most ?? 0)) rank.fail(`the circuits leave a rank of only ${found}${ADD_ELEMENTS}`);
  return { system, certifier: canonicalCertifier(system, found) };
}

const ADD_ELEMENTS = "; if some elements are in no listed set, list them all under elements";

function readNonbases({ names, sets, loops }: ExplicitForm, list: Field, field: Field): Member {
  if (!field.isPresent) field.fail("missing; nonbases need the rank");
  const rank = field.integer(0, LIMITS.elements);
  const size = names.length - loops.length;
  if (rank > size) field.fail(`this is more than the ${size} elements${ADD_ELEMENTS}`);
  const odd = sets.findIndex(({ length }) => length !== rank);
  if (odd >= 0) list.list()[odd]!.fail(`a nonbasis has ${rank} elements, not ${sets[odd]!.length}`);
  // The exchange axiom looks at each nonbasis without each of its elements.
  if (total(sets.map(({ length }) => length ** 2)) > LIMITS.nonbasisWork)
    list.fail(pastLimitMessage("the nonbases times the rank squared", LIMITS.nonbasisWork));
  const system = nonbasisSystem(names, sets, rank, loops);
  if (!system.isIndependent([]))
    list.fail(`every set of ${rank} is listed, so there is no basis${ADD_ELEMENTS}`);
  return { system, certifier: canonicalCertifier(system, rank) };
}

function explicitDiagram(system: Field): Diagram {
  const caption = "Rows are elements, and columns are the maximal independent sets.";
  const sets = system.get("maximal").list();
  return gridOfGroups(
    caption,
    sets.map((set) => set.names()),
    optionalNames(system.get("loops")),
  );
}

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return listOf(fc, someLetters(fc, 6, 1, 4), 1, 4).map((maximal) => ({ maximal }));
}

function largeExplicit(chance: Chance, elements: readonly string[]): JsonObject {
  const widest = Math.ceil(elements.length * oneOf(chance, [0.1, 0.3, 0.6]));
  const sets = range(between(chance, 2, 12)).map(() =>
    someOf(chance, elements, between(chance, 1, widest)),
  );
  const listed = new Set(sets.flat());
  const singles = elements.filter((name) => !listed.has(name)).map((name) => [name]);
  return { maximal: [...sets, ...singles] };
}
