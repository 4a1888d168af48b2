import * as Plot from "@observablehq/plot";
// The one-file build, which loads in a third of the time.
import { parseHTML } from "linkedom/worker";
import { COLOURS, label, LETTER_WIDTH, translated, type Picture } from "./figure.js";
import { tag, type Content } from "./html.js";

const WIDTH = 456;
const KEY_HEIGHT = 24;

export const AXIS = { labelArrow: "none", ticks: 5, grid: true } as const;

/** Scales overflow on numbers near the ends of the doubles, which a file may hold. */
export function clamped(value: number): number {
  return Math.abs(value) < 1e-12 ? 0 : Math.max(-1e15, Math.min(1e15, value));
}

/** A line of a plot's key. */
export type Key = readonly [colour: string, sign: string, words: string];

interface DomNode {
  readonly localName?: string;
  readonly textContent: string;
  readonly attributes?: Iterable<{ readonly name: string; readonly value: string }>;
  readonly childNodes: Iterable<DomNode>;
}

/** linkedom writes HTML, which is not always XML. This also leaves all escaping in one place. */
function toMarkup({ localName, attributes, childNodes, textContent }: DomNode): Content {
  if (!attributes || !localName) return textContent;
  if (localName === "style") return undefined;
  const short = (value: string): string => value.replace(/(\.\d\d)\d+/g, "$1");
  const pairs = [...attributes].map(({ name, value }) => [name, short(value)] as const);
  return tag(localName, Object.fromEntries(pairs), [...childNodes].map(toMarkup));
}

/** Plot's own legends are HTML, which a saved SVG would lose. */
function legend(keys: readonly Key[]): Content {
  let x = 4;
  return keys.map(([fill, sign, words]) => {
    const left = x;
    x += 30 + 0.85 * LETTER_WIDTH * words.length;
    return [
      label(left + 6, 10, sign, { fill, "font-weight": "bold" }),
      label(left + 17, 10, words, { "text-anchor": "start" }),
    ];
  });
}

export function plot(
  keys: readonly Key[],
  options: Plot.PlotOptions & { readonly height: number },
): Picture {
  const { document } = parseHTML("<!doctype html><html><body></body></html>");
  const margins = { marginLeft: 52, marginRight: 22, marginTop: 28, marginBottom: 42 };
  const svg: DomNode = Plot.plot({ document, width: WIDTH, ...margins, ...options });
  const marks = tag("g", { fill: COLOURS.muted }, [...svg.childNodes].map(toMarkup));
  return {
    width: WIDTH,
    height: options.height + KEY_HEIGHT,
    body: [legend(keys), translated(0, KEY_HEIGHT, marks)],
  };
}
