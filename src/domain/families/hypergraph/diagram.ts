import type { Field } from "../../../input/field.js";
import { gridOfLists, type Diagram } from "../diagram.js";

export function hypergraphDiagram(system: Field): Diagram {
  return gridOfLists("Rows are bundles, and columns are items.", system.get("edges"));
}
