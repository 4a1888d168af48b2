import type { Field } from "../../../input/field.js";
import { gridOfGroups, numeral, type Diagram } from "../diagram.js";

export function uniformDiagram(system: Field): Diagram {
  const caption = `A set of up to ${numeral(system.get("rank"))} is independent.`;
  return gridOfGroups(caption, [], system.get("elements").names());
}
