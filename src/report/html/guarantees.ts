import * as Plot from "@observablehq/plot";
import { groupBy } from "../../math/lists.js";
import type { Quantity } from "../quantity.js";
import { COLOURS, figure } from "./figure.js";
import { clipped, type Content } from "./html.js";
import { AXIS, clamped, plot, type Key } from "./plot.js";

const { blue, amber, ink, red, faint } = COLOURS;
/** Each has a shape as well as a colour. */
const STYLES = [
  { fill: blue, sign: "●", symbol: "circle" },
  { fill: amber, sign: "▲", symbol: "triangle" },
  { fill: ink, sign: "■", symbol: "square" },
  { fill: red, sign: "◆", symbol: "diamond" },
] as const;

interface GuaranteeDot {
  readonly system: string;
  readonly algorithm: string;
  readonly method: string;
  readonly guarantee: Quantity;
  readonly witness?: object;
}

/** The algorithms side by side, with the matroids in order of the best guarantee on each. */
export function guaranteeChart(all: readonly GuaranteeDot[], objective: string): Content {
  const known = all.filter(({ method, witness }) => method !== "unfinished" && !witness);
  const names = [...new Set(known.map(({ algorithm }) => algorithm))];
  const shown = names.slice(0, STYLES.length);
  if (shown.length === 0) return undefined;
  const heightOf = ({ guarantee }: GuaranteeDot): number => clamped(guarantee.value);
  const columns = [...groupBy(known, ({ system }) => system).values()]
    .map((rows) => rows.filter(({ algorithm }) => shown.includes(algorithm)))
    .sort((a, b) => Math.max(0, ...a.map(heightOf)) - Math.max(0, ...b.map(heightOf)));
  const dots = columns.flatMap((rows, i) => rows.map((row) => ({ ...row, x: i + 1 })));
  const marks = shown.map((name, i) => {
    const { fill, symbol } = STYLES[i]!;
    const own = dots.filter(({ algorithm }) => algorithm === name);
    return Plot.dot(own, { x: "x", y: heightOf, fill, symbol, r: columns.length > 40 ? 2 : 4 });
  });
  const keys = shown.map((name, i): Key => [STYLES[i]!.fill, STYLES[i]!.sign, clipped(name, 14)]);
  const picture = plot([...keys, [ink, "╌", "1/e"]], {
    height: 300,
    x: { label: "matroids", labelArrow: "none", domain: [0, columns.length + 1], ticks: [] },
    y: { ...AXIS, label: `guarantee, by ${objective}`, domain: [0, 1] },
    marks: [
      Plot.ruleY([0], { stroke: faint }),
      Plot.ruleY([1 / Math.E], { stroke: ink, strokeDasharray: "5 4" }),
      marks,
    ],
  });
  return figure(
    "guarantees",
    picture,
    "One column for each matroid, in order of the best guarantee on it.",
    known.some(({ method }) => method === "search") &&
      "A searched value may lie above the guarantee.",
    names.length > shown.length && `These are the first ${shown.length} algorithms.`,
  );
}
