import { BID_GRAPH_CAPTION, labelLines, placeBids, type BidEdge } from "../bid-graph.js";
import {
  COLOURS,
  figure,
  label,
  LETTER_WIDTH,
  longest,
  path,
  svgFile,
  type Picture,
  type Point,
} from "./figure.js";
import { clipped, tag, type Content } from "./html.js";

const EDGE_LENGTH = 230;
const PAD: Point = [70, 30];
const LINE_HEIGHT = 16;
const { ink, blue, amber, paper, wash } = COLOURS;

function picture(bids: readonly BidEdge[]): Picture {
  const { vertices, edges } = placeBids(bids);
  const all = edges.flatMap(({ from, to, middle }) => [from, to, middle]);
  const [left, top] = [0, 1].map((axis) => Math.min(...all.map((point) => point[axis]!)));
  const scaled = ([x, y]: Point): Point => [
    PAD[0] + EDGE_LENGTH * (x - left!),
    PAD[1] + EDGE_LENGTH * (y - top!),
  ];
  const lines = edges.map(({ bid, ...edge }) => {
    const [from, middle, to] = [scaled(edge.from), scaled(edge.middle), scaled(edge.to)];
    const control: Point = [
      2 * middle[0] - (from[0] + to[0]) / 2,
      2 * middle[1] - (from[1] + to[1]) / 2,
    ];
    const style =
      bid.p === undefined ? { stroke: blue } : { stroke: amber, "stroke-dasharray": "6 4" };
    return tag("path", {
      d: path("M", from, "Q", control, to),
      fill: "none",
      "stroke-width": 2,
      ...style,
    });
  });
  const labels = edges.map(({ bid, middle }): Content => {
    const [x, y] = scaled(middle);
    const texts = labelLines(bid).map((text) => clipped(text, 24));
    const width = LETTER_WIDTH * longest(texts) + 4;
    const height = LINE_HEIGHT * texts.length + 4;
    return [
      tag("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5, fill: wash }),
      texts.map((text, i) => label(x, y + LINE_HEIGHT * (i - (texts.length - 1) / 2), text)),
    ];
  });
  const dots = vertices.map(({ name, at }): Content => {
    const [cx, cy] = scaled(at);
    return [
      tag("circle", { cx, cy, r: 13, fill: paper, stroke: ink }),
      label(cx, cy, clipped(name, 3)),
    ];
  });
  const [width, height] = [0, 1].map(
    (axis) => Math.max(...all.map((point) => scaled(point)[axis]!)) + PAD[axis]!,
  );
  return { width: width!, height: height!, body: [lines, labels, dots] };
}

export function bidGraphFigure(bids: readonly BidEdge[]): Content {
  return bids.length > 0 && figure("hunt-exhibit", picture(bids), BID_GRAPH_CAPTION);
}

export function bidGraphSvg(bids: readonly BidEdge[]): string {
  return `${svgFile(picture(bids), BID_GRAPH_CAPTION).text}\n`;
}
