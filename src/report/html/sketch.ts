import { range } from "../../math/lists.js";
import {
  arrowhead,
  COLOURS,
  label,
  LETTER_WIDTH,
  translated,
  path,
  type Picture,
  type Point,
} from "./figure.js";
import { clipped, tag, type Content } from "./html.js";

/** What one panel picks out of a system, and in which colours. */
export interface Marks {
  readonly set: ReadonlySet<string>;
  readonly elements: ReadonlySet<string>;
  readonly strong: string;
  readonly pale: string;
}

export function highlightOf(element: string, marks: Marks): string | undefined {
  if (marks.elements.has(element)) return marks.strong;
  return marks.set.has(element) ? marks.pale : undefined;
}

/** A system laid out once, so that each panel shows it in the same place. */
export interface Sketch {
  readonly width: number;
  readonly height: number;
  readonly isPartial: boolean;
  draw(marks: Marks): Content;
}

export interface Panel extends Marks {
  readonly title: string;
  /** What is written on its arc. */
  readonly arc?: string;
}

/** Panels in a row, and the arcs between them. */
export interface Scene {
  readonly panels: readonly Panel[];
  /** A panel below the row, which each of the others blocks. */
  readonly blocked?: Panel;
  /** Whether to show that no panel blocks a later one. */
  readonly lacksArcs?: boolean;
  readonly caption: string;
}

const PAD = 14;
const GAP = 18;
const TITLE_HEIGHT = 34;
/** From the row down to the blocked panel. */
const DROP = 62;
/** The height of an arc between neighbours. */
const RISE = 26;
const PAGE_WIDTH = 940;
export const LONGEST_TITLE = 30;
const { red, paper, wash, faint } = COLOURS;

function arcLabel([x, y]: Point, words: string): Content {
  const width = LETTER_WIDTH * words.length + 6;
  return [
    tag("rect", { x: x - width / 2, y: y - 9, width, height: 18, fill: paper }),
    label(x, y, words, { fill: red }),
  ];
}

export function compose(sketch: Sketch, { panels, blocked, lacksArcs }: Scene): Picture {
  const titles = [...panels, ...(blocked ? [blocked] : [])].map(({ title }) => title.length);
  const titleWidth = 0.95 * LETTER_WIDTH * Math.min(LONGEST_TITLE, Math.max(...titles));
  const width = 2 * PAD + Math.max(120, sketch.width, titleWidth);
  const height = TITLE_HEIGHT + sketch.height + PAD;
  const rowWidth = panels.length * (width + GAP) - GAP + 2;
  const top = lacksArcs ? 14 + RISE * (panels.length - 1) : 1;
  const centre = (i: number): number => 1 + i * (width + GAP) + width / 2;

  const box = (panel: Panel, x: number, y: number): Content =>
    translated(x - width / 2, y, [
      tag("rect", { width, height, rx: 8, fill: wash, stroke: faint }),
      label(width / 2, 18, clipped(panel.title, LONGEST_TITLE), {
        fill: panel.strong,
        "font-weight": "bold",
      }),
      translated((width - sketch.width) / 2, TITLE_HEIGHT, sketch.draw(panel)),
    ]);
  const stroke = { fill: "none", stroke: red, "stroke-width": 1.8 };
  const blocks = panels.map(({ arc = "blocks" }, i) => {
    const from: Point = [centre(i), top + height];
    const to: Point = [
      rowWidth / 2 + (0.6 * width * (from[0] - rowWidth / 2)) / rowWidth,
      from[1] + DROP,
    ];
    return [
      tag("path", { d: path("M", from, "L", to), ...stroke }),
      arrowhead(from, to, red),
      arcLabel([0.6 * from[0] + 0.4 * to[0], from[1] + 0.4 * DROP], arc),
    ];
  });
  const pairs = range(panels.length).flatMap((j) => range(j).map((i) => [i, j] as const));
  const missing = pairs.map(([i, j]) => {
    // Longer arcs rise higher and start further out, so that they nest.
    const inset = (0.3 * width) / (j - i);
    const y = top - RISE * (j - i);
    const [from, to] = [centre(i) + inset - 0.15 * width, centre(j) - inset + 0.15 * width];
    const up = path("M", [from, top], "Q", [from, y], [from + RISE, y]);
    const d = path(up, "L", [to - RISE, y], "Q", [to, y], [to, top - 8]);
    return [
      tag("path", { d, ...stroke, "stroke-dasharray": "5 4" }),
      arrowhead([to, y], [to, top], red),
      arcLabel([(from + to) / 2, y], "× missing"),
    ];
  });
  return {
    width: rowWidth,
    zoom: Math.max(1, Math.min(1.25, PAGE_WIDTH / rowWidth)),
    height: top + height + 1 + (blocked ? DROP + height : 0),
    body: [
      panels.map((panel, i) => box(panel, centre(i), top)),
      blocked && [box(blocked, rowWidth / 2, top + height + DROP), blocks],
      lacksArcs && missing,
    ],
  };
}
