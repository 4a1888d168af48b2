import type { ObjectiveDefinition } from "./objective.js";

/** The paper's competitive ratio. */
export const weight: ObjectiveDefinition<"weight"> = { name: "weight", label: "E[ALG]/E[OPT]" };
