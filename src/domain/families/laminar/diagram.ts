import type { Field } from "../../../input/field.js";
import { gridOfGroups, numeral, type Diagram } from "../diagram.js";

export function laminarDiagram(system: Field): Diagram {
  const sets = system.get("sets").list();
  const capacities = sets.map((set) => numeral(set.get("capacity")));
  return gridOfGroups(
    "Rows are elements, and columns are sets with their capacities.",
    sets.map((set) => set.get("elements").names()),
    [],
    (place) => `${place + 1}: ≤ ${capacities[place]}`,
  );
}
