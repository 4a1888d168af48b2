import type { Field } from "../../../input/field.js";
import { gridRow, type Diagram } from "../diagram.js";

export function sparseDiagram(system: Field): Diagram {
  const vectors = system.get("columns").entries();
  const rows = vectors.map(([element, vector]) => gridRow(element, vector));
  return { kind: "grid", caption: "Each row is an element's vector.", rows };
}
