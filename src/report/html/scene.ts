import { numberText } from "../../domain/families/diagram.js";
import type { Field } from "../../input/field.js";
import { showName } from "../../laws/naming.js";
import { COLOURS } from "./figure.js";
import { LONGEST_TITLE, type Panel, type Scene } from "./sketch.js";

const MOST_PANELS = 5;
const BLUE = { strong: COLOURS.blue, pale: COLOURS.paleBlue };
const AMBER = { strong: COLOURS.amber, pale: COLOURS.paleAmber };
const KEY = "A certificate's element is solid, and the rest of its set is pale.";

export function optional<T>(field: Field, read: (field: Field) => T): T | undefined {
  return field.isPresent && field.value !== null ? read(field) : undefined;
}

/** A list that may be absent. */
export function items(field: Field): Field[] {
  return optional(field, (list) => list.list()) ?? [];
}

/** Unlike `Field.names`, it allows a name twice, which may be the very fault that a witness shows. */
function readNames(field: Field): string[] {
  return field.list().map((name) => name.name());
}

function showSet(names: readonly string[]): string {
  return `{${names.map(showName).join(", ")}}`;
}

function certificate(field: Field, colours = BLUE): Panel {
  const bundle = optional(field.get("sets"), (sets) => sets.list().map(readNames));
  const sets = bundle ?? [readNames(field.get("set"))];
  const element = field.get("element").name();
  const p = optional(field.get("p"), numberText);
  const title = `(${sets.map(showSet).join(", ")}${bundle ? ";" : ","} ${showName(element)})`;
  return {
    // A cut title would lose the element, which is what tells the panels apart.
    title: title.length > LONGEST_TITLE ? `(…, ${showName(element)})` : title,
    set: new Set(sets.flat()),
    elements: new Set([element]),
    arc: p && p.length <= 9 ? `p = ${p}` : undefined,
    ...colours,
  };
}

function subset(title: string, names: readonly string[], colours = BLUE): Panel {
  return { title, set: new Set(), elements: new Set(names), ...colours };
}

/** Too many panels for a row, as one. */
function mergePanels(panels: readonly Panel[]): Panel {
  return {
    title: `${panels.length} certificates`,
    set: new Set(panels.flatMap(({ set }) => [...set])),
    elements: new Set(panels.flatMap(({ elements }) => [...elements])),
    ...BLUE,
  };
}

/** What to draw for a witness, told by its fields. */
export function sceneOf(witness: Field | undefined, title: string): Scene {
  const plain = { panels: [subset(title, [])], caption: "" };
  if (!witness) return plain;
  const has = (key: string): boolean => witness.get(key).isPresent;
  const names = (key: string): string[] => readNames(witness.get(key));
  const certificates = (key: string): Panel[] => {
    const list = witness.get(key).list();
    if (list.length === 0) witness.get(key).fail("expected at least one certificate");
    return list.map((field) => certificate(field));
  };

  if (has("blocked")) {
    const blockers = certificates("blockers");
    const who =
      blockers.length === 1
        ? "The certificate above blocks"
        : `The ${blockers.length} certificates above block`;
    return {
      panels: blockers.length > MOST_PANELS ? [mergePanels(blockers)] : blockers,
      blocked: certificate(witness.get("blocked"), AMBER),
      caption: `${who} the one below. ${KEY}`,
    };
  }
  if (has("certificates") || has("certification")) {
    const panels = certificates(has("certificates") ? "certificates" : "certification");
    if (panels.length > MOST_PANELS)
      return { panels: [mergePanels(panels)], caption: `None of these blocks a later one. ${KEY}` };
    if (panels.length === 1) return { panels, caption: KEY };
    const missing =
      panels.length === 2 ? "arc is missing" : "arcs are missing, and one of them is needed";
    return { panels, lacksArcs: true, caption: `The dashed ${missing}. ${KEY}` };
  }
  if (has("certificate"))
    return { panels: [certificate(witness.get("certificate"))], caption: KEY };
  if (has("subset")) {
    const whole = has("set") ? [subset("independent", names("set"))] : [];
    return { panels: [...whole, subset("not independent", names("subset"), AMBER)], caption: "" };
  }
  if (has("smaller")) {
    const panels = [subset("smaller", names("smaller"), AMBER), subset("larger", names("larger"))];
    return { panels, caption: "Both sets are independent." };
  }
  if (has("arrivals")) {
    const given = items(witness.get("arrivals")).flatMap(
      (arrival) => optional(arrival.get("element"), (e) => e.name()) ?? [],
    );
    return { panels: [subset("assigned", given, AMBER)], caption: "" };
  }
  return plain;
}
