import type { Field } from "../../../input/field.js";
import type { Diagram, DiagramReader } from "../diagram.js";

export function framedDiagram(system: Field, diagramOf: DiagramReader): Diagram | undefined {
  const whole = diagramOf(system.get("matroid"));
  const frame = system.get("frame").names().join(", ");
  return whole && { ...whole, caption: `${whole.caption} The frame is {${frame}}.` };
}
