import { range } from "../../math/lists.js";
import type { Point } from "./figure.js";

const SWEEPS = 150;
const STARTS = 5;
/** How many edges apart the components are set. */
const COMPONENT_DISTANCE = 1.6;

function distances(size: number, edges: readonly Point[]): number[][] {
  const distance = range(size).map((i) => range(size).map((j) => (i === j ? 0 : Infinity)));
  for (const [u, v] of edges) if (u !== v) distance[u]![v] = distance[v]![u] = 1;
  const shortenByPaths = (): void => {
    for (const via of range(size))
      for (const row of distance)
        row.forEach((d, j) => (row[j] = Math.min(d, row[via]! + distance[via]![j]!)));
  };
  shortenByPaths();
  for (const v of range(size)) {
    if (distance[0]![v]! < Infinity) continue;
    distance[v - 1]![v] = distance[v]![v - 1] = COMPONENT_DISTANCE;
    shortenByPaths();
  }
  // Shortened long distances bend a path, which then takes less width.
  return distance.map((row) => row.map((d) => d ** 0.85));
}

function relax(distance: readonly number[][], turn: number): { points: Point[]; stress: number } {
  const points = distance.map((_, i): Point => [Math.cos(i * turn), Math.sin(i * turn)]);
  let stress = 0;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    stress = 0;
    points.forEach(([x, y], i) => {
      let [sumX, sumY, sum] = [0, 0, 0];
      points.forEach(([u, v], j) => {
        if (i === j) return;
        const wanted = distance[i]![j]!;
        const now = Math.hypot(x - u, y - v) || 1e-9;
        sumX += (u + (wanted * (x - u)) / now) / wanted ** 2;
        sumY += (v + (wanted * (y - v)) / now) / wanted ** 2;
        sum += 1 / wanted ** 2;
        stress += (now / wanted - 1) ** 2;
      });
      if (sum > 0) points[i] = [sumX / sum, sumY / sum];
    });
  }
  return { points, stress };
}

/**
 * Places a small graph's vertices with edges of length about 1, by stress majorization from fixed
 * starts, so that one graph has one picture. The longer axis lies level, and the corner is at 0.
 */
export function layOut(size: number, edges: readonly Point[]): Point[] {
  const distance = distances(size, edges);
  const { points } = range(STARTS)
    .map((start) => relax(distance, 0.5 + 0.47 * start))
    .reduce((a, b) => (b.stress < a.stress - 1e-6 ? b : a));
  const rotatedBy = (angle: number): Point[] => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const all = points.map(([x, y]): Point => [x * cos - y * sin, x * sin + y * cos]);
    const [left, top] = [Math.min(...all.map(([x]) => x)), Math.min(...all.map(([, y]) => y))];
    return all.map(([x, y]) => [x - left, y - top]);
  };
  const height = (some: Point[]): number => Math.max(...some.map(([, y]) => y));
  return range(180)
    .map((degrees) => rotatedBy((degrees * Math.PI) / 180))
    .reduce((a, b) => (height(b) < height(a) ? b : a));
}
