import type { Distribution } from "../core/agents.js";
import type { OfflineProblem } from "../core/setting.js";
import { InputError } from "../../input/errors.js";

/** That one agent gets one element. */
export interface Award {
  readonly agent: number;
  readonly element: number;
}

/** The agents as they arrive, on a system. */
export interface NamedProblem extends OfflineProblem {
  readonly agents: readonly Distribution[];
  readonly agentNames: readonly string[];
}

/** What a ratio measures. */
export interface ObjectiveDefinition<Name extends string = string> {
  readonly name: Name;
  /** How a result labels the value. */
  readonly label: string;
  /** The objectives for which a guarantee of this one holds too. */
  readonly implies?: readonly string[];
  /** The awards whose least chance is the value. Without them, it is the weight over the optimum's. */
  readonly awards?: (problem: NamedProblem) => readonly Award[];
}

/** The objective or the algorithm is not defined on this instance. A search skips it, and a command refuses it. */
export class NotApplicable extends InputError {}
