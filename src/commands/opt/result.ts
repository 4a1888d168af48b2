import type { Premise } from "../../laws/verdict.js";
import type { Quantity } from "../../report/quantity.js";
import type { Result } from "../result.js";

export interface OptResult extends Result<"opt"> {
  readonly subject: string;
  readonly k: number;
  readonly agents: number;
  /** The expectation, where an agent is random. */
  readonly opt: Quantity;
  readonly lp?: Quantity;
  /** Worth `opt`, or its low end. Null where an agent is random. */
  readonly assignment:
    | readonly { readonly agent: string; readonly element: string; readonly weight: Quantity }[]
    | null;
  readonly note?: string;
  readonly premises?: readonly Premise[];
}
