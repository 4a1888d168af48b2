import * as Plot from "@observablehq/plot";
import { endsOf, type Quantity } from "../quantity.js";
import { COLOURS, figure } from "./figure.js";
import { clipped, type Content } from "./html.js";
import { AXIS, clamped, plot, type Key } from "./plot.js";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const CURVE_COLOURS = [COLOURS.blue, "#d55e00", "#009e73", "#cc79a7", "#e69f00", COLOURS.ink];

interface Curve {
  readonly label: string;
  /** An algorithm without the parameter has one point, with no `x`, and is drawn as a level. */
  readonly points: readonly { readonly x?: number; readonly ratio: Quantity }[];
}

export function curveChart(
  name: string,
  curves: readonly Curve[],
  axes: { x: string; y: string },
  subject: string,
): Content {
  const xs = curves.flatMap(({ points }) => points.flatMap(({ x }) => x ?? []));
  if (xs.length === 0) return undefined;
  const ends = [Math.min(...xs), Math.max(...xs)];
  const drawn = curves.slice(0, CURVE_COLOURS.length).map(({ label, points }, place) => ({
    label,
    colour: CURVE_COLOURS[place]!,
    isLevel: points[0]!.x === undefined,
    data: points.flatMap(({ x, ratio }) => {
      const [low, high] = endsOf(ratio).map(clamped);
      return (x === undefined ? ends : [x]).map((at) => ({
        x: clamped(at),
        y: clamped(ratio.value),
        low,
        high,
      }));
    }),
  }));
  const keys = drawn.map(({ label, colour, isLevel }): Key => [
    colour,
    isLevel ? "╌" : "●",
    clipped(label, Math.floor(52 / drawn.length)),
  ]);
  const picture = plot(keys, {
    height: 280,
    x: { ...AXIS, label: clipped(axes.x, 30) },
    y: { ...AXIS, label: axes.y, zero: true, nice: true },
    marks: drawn.map(({ data, colour, isLevel }) => {
      const along = { x: "x", sort: "x" };
      const strokeDasharray = isLevel ? "5 4" : undefined;
      return [
        Plot.areaY(data, { ...along, y1: "low", y2: "high", fill: colour, fillOpacity: 0.2 }),
        Plot.line(data, { ...along, y: "y", stroke: colour, strokeDasharray }),
        isLevel ? undefined : Plot.dot(data, { x: "x", y: "y", fill: colour }),
      ];
    }),
  });
  const hasBand = drawn.some(({ data }) => data.some(({ low, high }) => high! - low! > 1e-6));
  return figure(
    name,
    picture,
    `${clipped(subject, 120)}.`,
    hasBand && "A band joins confidence intervals.",
    curves.length > drawn.length &&
      `These are the first ${drawn.length} of ${curves.length} algorithms.`,
  );
}
