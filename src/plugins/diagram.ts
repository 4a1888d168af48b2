import { readDiagram, type Diagram } from "../domain/families/diagram.js";
import { FieldError } from "../input/errors.js";
import { Field } from "../input/field.js";
import { blame, callUserCode, type UserCall } from "./calls.js";
import { asSaved } from "./generator.js";
import { requireMethod } from "./guard.js";
import { deepFreeze, showValue } from "./values.js";

/** The `diagram` of a user's family, with its answers checked. */
export function adoptDiagram(
  declared: UserCall,
  family: Record<string, unknown>,
): (system: Field) => Diagram {
  const diagram = requireMethod(declared, family, "diagram");
  return (system) => {
    const call = { ...declared, describe: () => `diagram(${showValue(system.value)})` };
    deepFreeze(system.value);
    const answer = asSaved(
      call,
      callUserCode(call, () => diagram(system)),
    );
    try {
      return readDiagram(new Field(answer));
    } catch (error) {
      if (error instanceof FieldError) blame(call, `gave a bad diagram: ${error.message}`);
      throw error;
    }
  };
}
