import type { Diagram } from "../domain/families/diagram.js";
import type { InstanceJson } from "../domain/families/instance.js";
import type { Witness } from "../laws/evidence.js";
import type { Verdict } from "../laws/verdict.js";

// The parts of a view that charts use too.

export type Text = string | Span | false | undefined | readonly Text[];

export interface Span {
  /** `below` is dim, and on a line of its own. */
  readonly style: "bold" | "dim" | "below" | "code" | Verdict;
  readonly text: Text;
  readonly tooltip?: string;
}

export interface TableBlock {
  readonly kind: "table";
  /** Without titles, the first column names the rows. */
  readonly titles?: readonly string[];
  readonly rows: readonly (readonly Text[])[];
  /** The columns to align on the right. */
  readonly numeric?: readonly number[];
  /** Whether the last column holds details, for which a terminal has no room. */
  readonly hasDetails?: boolean;
}

/** A page draws it with what its witness points at, and a terminal lists its JSON. */
export interface InstanceBlock {
  readonly kind: "instance";
  /** The name of its figure's file. */
  readonly name: string;
  readonly instance: InstanceJson;
  readonly witness?: Witness;
  readonly diagram?: Diagram;
  /** Without it, a terminal leaves the instance out. */
  readonly listing?: { readonly label?: string; readonly mostLines?: number };
}

/** A page keeps the first `most`, and says how many of `what` it left out. */
export interface PageLimit {
  readonly most: number;
  readonly what: string;
}

/** Makes a renderer of text from its escaping and its styles. */
export function textRenderer(
  escape: (text: string) => string,
  styled: (inner: string, span: Span) => string,
): (text: Text) => string {
  const render = (text: Text): string => {
    if (!text) return "";
    if (typeof text === "string") return escape(text);
    return "style" in text ? styled(render(text.text), text) : text.map(render).join("");
  };
  return render;
}
