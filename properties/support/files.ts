import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildInstance } from "../../dist/domain/families/instance.js";
import { loadInstances } from "../../dist/formats/load.js";
import { ROOT, scratch } from "./harness.js";

export const fixture = (name) => join(ROOT, "fixtures/files", name);

/** Reads any number of contents through one scratch file. */
export function reader() {
  const path = join(scratch(), "input");
  return (content, as?) => {
    const warnings: string[] = [];
    const options = typeof as === "string" ? { as } : as;
    writeFileSync(path, content);
    const [{ json }] = loadInstances(path, buildInstance, (text) => warnings.push(text), options);
    return { json, warnings: warnings.join("\n") };
  };
}

export const SHEET = "bidder,bundle,price\nZoé,a b,1234.5\nZoé,c,7\nBob,b+c,2000\nCy,a,0.25\n";
export const CATS = "goods 3\nbids 3\ndummy 1\n0 1234.5 0 1 3 #\n1 7 2 3 #\n2 2000 1 2 #\n";
export const EDGES = "1 2 1234.5\n2 3 7\n3 1 2000\n3 4 1\n";
export const KONECT = `% sym posweighted\n% 4 4 4\n${EDGES}`;
export const DIMACS = `c a graph\np edge 4 4\n${EDGES.replace(/^(?=\d)/gm, "e ")}`;
export const MATRIX = `%%MatrixMarket matrix coordinate real general\n4 4 4\n${EDGES}`;
export const INSTANCE = `{
  "version": 1,
  "system": { "type": "matchoid", "matroids": [{ "type": "partition", "parts": [["a", "b"]] }] },
  "agents": [{ "count": 2, "outcomes": [{ "p": "1", "weights": { "a": 3, "b": "7/2" } }] }]
}`;

/** A clean file of each format, with the way to read it. */
export const SAMPLES = [
  ["a bid sheet", SHEET, undefined],
  ["CATS", CATS, undefined],
  ["an edge list", EDGES, "graphic"],
  ["KONECT", KONECT, "matching"],
  ["DIMACS", DIMACS, "graphic"],
  ["Matrix Market", MATRIX, "sparse"],
  ["Matrix Market as a graph", MATRIX, "matching"],
  ["JSON", INSTANCE, undefined],
  ["a catalogue", "# n04r02\n0*****\n", undefined],
] as const;
