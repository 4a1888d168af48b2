import { h, tag, type Attributes, type Content, type Html } from "./html.js";

/** Light and dark. Figures hold the light ones as plain values, which every SVG editor reads. */
export const PALETTE = {
  paper: ["#ffffff", "#14171c"],
  ink: ["#1c2330", "#e4e8ee"],
  muted: ["#5d6778", "#9ba5b5"],
  faint: ["#c3cad5", "#48515f"],
  wash: ["#f5f7fa", "#1c2129"],
  blue: ["#1f62c4", "#74adff"],
  paleBlue: ["#a9c8f5", "#33588c"],
  amber: ["#a85b00", "#f2b04e"],
  paleAmber: ["#f5d19b", "#75541f"],
  red: ["#c42b35", "#ff8589"],
  green: ["#17773f", "#5fcf8b"],
} as const;

export const COLOURS = Object.fromEntries(
  Object.entries(PALETTE).map(([name, [light]]) => [name, light]),
) as Readonly<Record<keyof typeof PALETTE, string>>;

const FONT_SIZE = 13;
/** No font is at hand to measure with, so this is a generous mean. */
export const LETTER_WIDTH = 7.6;

/** The length of the longest text, up to `most`. */
export function longest(texts: readonly string[], most = Infinity): number {
  return Math.min(most, Math.max(0, ...texts.map(({ length }) => length)));
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** How much larger the page shows it, where there is room. */
  readonly zoom?: number;
  readonly body: Content;
}

function frameOf({ width, height }: Picture): Attributes {
  return {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${Math.ceil(width)} ${Math.ceil(height)}`,
    width: Math.ceil(width),
    height: Math.ceil(height),
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
    "text-anchor": "middle",
    fill: COLOURS.ink,
    color: COLOURS.ink,
  };
}

export function svgFile(picture: Picture, caption: string): Html {
  const backdrop = tag("rect", { width: "100%", height: "100%", fill: COLOURS.paper });
  return tag("svg", frameOf(picture), tag("title", {}, caption), backdrop, picture.body);
}

/** The link holds the file itself, so saving needs no script and no server. */
export function figure(name: string, picture: Picture, ...sentences: (string | false)[]): Html {
  const caption = sentences.filter(Boolean).join(" ");
  const { width, zoom = 1, body } = picture;
  const frame = frameOf(picture);
  const file = svgFile(picture, caption);
  const link = {
    download: `${name.replace(/[^\w.]+/g, "-").slice(0, 60)}.svg`,
    href: `data:image/svg+xml;base64,${Buffer.from(file.text).toString("base64")}`,
  };
  // Shrunk any further, its text could not be read, so it scrolls.
  const style = `width:${Math.round(zoom * width)}px;min-width:${Math.round(0.62 * width)}px`;
  const shown = tag("svg", { ...frame, style, role: "img", "aria-label": caption }, body);
  return h`<figure><div class="scroll">${shown}</div><figcaption>${caption} ${tag("a", link, "Save as SVG")}</figcaption></figure>\n`;
}

export function label(x: number, y: number, words: string, more: Attributes = {}): Html {
  return tag("text", { x, y, dy: "0.35em", ...more }, words);
}

export function translated(x: number, y: number, body: Content): Html {
  return tag("g", { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` }, body);
}

export type Point = readonly [x: number, y: number];

export function path(...steps: (string | Point)[]): string {
  return steps
    .map((step) => (typeof step === "string" ? step : step.map((n) => n.toFixed(1)).join(",")))
    .join(" ");
}

/** The point at `distance` from `from`, on the way to `to`. */
export function pointToward(from: Point, to: Point, distance: number): Point {
  const share = distance / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** A shape and not a marker, whose id would have to be unique in the page. */
export function arrowhead(from: Point, tip: Point, fill: string): Html {
  const [x, y] = pointToward(tip, from, 10);
  const [dx, dy] = [0.45 * (tip[1] - y), 0.45 * (x - tip[0])];
  return tag("path", { d: path("M", tip, "L", [x + dx, y + dy], [x - dx, y - dy], "Z"), fill });
}
