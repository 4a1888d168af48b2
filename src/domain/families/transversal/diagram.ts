import type { Field } from "../../../input/field.js";
import { gridOfLists, type Diagram } from "../diagram.js";

export function transversalDiagram(system: Field): Diagram {
  return gridOfLists("Rows are elements, and columns are slots.", system.get("neighbors"));
}
