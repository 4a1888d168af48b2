import type { Field } from "../../../input/field.js";
import { gridOfGroups, type Diagram } from "../diagram.js";
import { readerOf } from "../family.js";
import { READERS } from "../readers.js";

export function matchoidDiagram(system: Field): Diagram {
  const members = system.get("matroids").list().map(readerOf(READERS));
  const grounds = members.map((member) => member.system.elements);
  return gridOfGroups("Rows are elements, and columns are the matroids.", grounds);
}
