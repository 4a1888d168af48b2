import type { GraphDiagram } from "../../domain/families/diagram.js";
import { ascending, groupBy, total } from "../../math/lists.js";
import {
  arrowhead,
  COLOURS,
  label,
  LETTER_WIDTH,
  longest,
  path,
  pointToward,
  type Point,
} from "./figure.js";
import { clipped, tag, type Content } from "./html.js";
import { layOut } from "./layout.js";
import { highlightOf, type Marks, type Sketch } from "./sketch.js";

type DiagramEdge = GraphDiagram["edges"][number];

const MOST_EDGES = 18;
const MOST_LONE_VERTICES = 8;
const LONGEST_NAME = 12;
const RADIUS = 12;
const { ink, muted, faint, paper, wash } = COLOURS;

/** Of a large graph, it draws the edges at the `focus` first. */
export function sketchGraph(graph: GraphDiagram, focus: ReadonlySet<string>): Sketch {
  const terminals = new Set(graph.terminals);
  const sources = graph.sources && new Set(graph.sources);
  const nearness = ({ name, ends }: DiagramEdge): number =>
    name === undefined ? ends.filter((end) => focus.has(end)).length : Number(focus.has(name));
  const edges = graph.edges.toSorted((a, b) => nearness(b) - nearness(a)).slice(0, MOST_EDGES);
  const joined = new Set(edges.flatMap(({ ends }) => ends));
  const lone = [...new Set([...terminals, ...(sources ?? [])])]
    .filter((vertex) => !joined.has(vertex))
    .sort((a, b) => Number(focus.has(b)) - Number(focus.has(a)));
  const vertices = [...joined, ...lone.slice(0, MOST_LONE_VERTICES)].sort();
  const endsOf = ({ ends: [u, v] }: DiagramEdge): Point => [
    vertices.indexOf(u),
    vertices.indexOf(v),
  ];
  const bundles = [...groupBy(edges, (edge) => ascending(endsOf(edge)).join()).values()];

  const names = [...vertices, ...edges.map(({ name = "" }) => name)];
  const nameLength = longest(names, LONGEST_NAME);
  // A name on an edge needs more room than one under a vertex.
  const unit = 62 + (edges[0]?.name === undefined ? 5 : 11) * nameLength;
  const isLoop = ({ ends: [u, v] }: DiagramEdge): boolean => u === v;
  const most = (some: DiagramEdge[][]): number => Math.max(0, ...some.map(({ length }) => length));
  const loops = most(bundles.filter((bundle) => bundle.every(isLoop)));
  const bulge = 13 * Math.max(0, most(bundles) - 2);
  const padX = Math.max(20, (LETTER_WIDTH * nameLength) / 2) + bulge;
  const padY = (nameLength > 2 ? 30 : 18) + bulge;
  const top = Math.max(padY, loops && 28 + 18 * loops);
  const points = layOut(vertices.length, edges.map(endsOf)).map(([x, y]): Point => [
    padX + unit * x,
    top + unit * y,
  ]);

  const drawEdge = (
    edge: DiagramEdge,
    i: number,
    count: number,
    marks: Marks,
  ): [Content, Content] => {
    const [u, v] = endsOf(edge);
    const [from, to] = [points[u]!, points[v]!];
    const { name } = edge;
    const highlight = name === undefined ? undefined : highlightOf(name, marks);
    const stroke = highlight ?? (sources ? muted : faint);
    const line = { fill: "none", stroke, "stroke-width": highlight ? 6 : 1.6 };
    const labelAt = ([x, y]: Point): Content => name !== undefined && edgeLabel(x, y, name, marks);
    if (u === v) {
      const [x, y] = from;
      const reach = 46 + 24 * i;
      const control = (side: number): Point => [x + side * 0.7 * reach, y - reach];
      const d = path("M", from, "C", control(-1), control(1), from);
      return [tag("path", { d, ...line }), labelAt([x, y - 0.75 * reach])];
    }
    const bend = ((u < v ? 26 : -26) * (i - (count - 1) / 2)) / unit;
    const beside = (share: number): Point => [
      (from[0] + to[0]) / 2 + share * (to[1] - from[1]),
      (from[1] + to[1]) / 2 - share * (to[0] - from[0]),
    ];
    const control = beside(2 * bend);
    const tip = pointToward(to, control, RADIUS + 1);
    const d = path("M", from, "Q", control, sources ? tip : to);
    return [
      [tag("path", { d, ...line }), sources && arrowhead(control, tip, stroke)],
      labelAt(beside(bend)),
    ];
  };

  /** Above (-1) or below (1): the side that a vertex's edges leave free. A loop takes the top. */
  const freeSide = (name: string, y: number): number => {
    const own = edges.filter(({ ends }) => ends.includes(name));
    const pull = total(own.flatMap(endsOf).map((end) => points[end]![1] - y));
    return pull > 1 && !own.some(isLoop) ? -1 : 1;
  };

  const drawVertex = (name: string, [x, y]: Point, marks: Marks): Content => {
    const isTerminal = terminals.has(name);
    const isElement = isTerminal && marks.elements.has(name);
    const box = {
      x: x - RADIUS,
      y: y - RADIUS,
      width: 2 * RADIUS,
      height: 2 * RADIUS,
      rx: sources?.has(name) ? 2 : RADIUS,
      fill: (isTerminal && highlightOf(name, marks)) || paper,
      stroke: isTerminal ? ink : faint,
      "stroke-width": 1.5,
    };
    return [
      tag("rect", box, tag("title", {}, clipped(name, 200))),
      name.length <= 2
        ? label(x, y, name, { fill: isElement ? paper : ink })
        : label(x, y + freeSide(name, y) * (RADIUS + 10), clipped(name, LONGEST_NAME)),
    ];
  };

  return {
    width: Math.max(0, ...points.map(([x]) => x)) + padX,
    height: Math.max(0, ...points.map(([, y]) => y)) + padY,
    isPartial: edges.length < graph.edges.length || lone.length > MOST_LONE_VERTICES,
    draw(marks) {
      const drawn = bundles.flatMap((own) => own.map((e, i) => drawEdge(e, i, own.length, marks)));
      return [
        drawn.map(([line]) => line),
        drawn.map(([, name]) => name),
        vertices.map((name, i) => drawVertex(name, points[i]!, marks)),
      ];
    },
  };
}

function edgeLabel(x: number, y: number, name: string, marks: Marks): Content {
  const colour = marks.elements.has(name) ? marks.strong : undefined;
  const words = clipped(name, LONGEST_NAME);
  const width = LETTER_WIDTH * words.length + 6;
  const box = { x: x - width / 2, y: y - 9, width, height: 18, rx: 5, fill: colour ?? wash };
  return [
    tag("rect", box, tag("title", {}, clipped(name, 200))),
    label(x, y, words, { fill: colour ? paper : ink }),
  ];
}
