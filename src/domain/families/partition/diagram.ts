import type { Field } from "../../../input/field.js";
import { gridOfGroups, type Diagram } from "../diagram.js";

export function partitionDiagram(system: Field): Diagram {
  const parts = system.get("parts").list();
  return gridOfGroups(
    "Rows are elements, and columns are parts.",
    parts.map((part) => part.names()),
  );
}
