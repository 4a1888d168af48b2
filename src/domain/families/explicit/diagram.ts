import type { Field } from "../../../input/field.js";
import { gridOfGroups, optionalNames, type Diagram } from "../diagram.js";

export function explicitDiagram(system: Field): Diagram {
  const caption = "Rows are elements, and columns are the maximal independent sets.";
  const sets = system.get("maximal").list();
  return gridOfGroups(
    caption,
    sets.map((set) => set.names()),
    optionalNames(system.get("loops")),
  );
}
