import type { Family } from "../domain/families/family.js";
import type { InstanceJson } from "../domain/families/instance.js";
import type { Arbitrary } from "../domain/generators/pieces.js";
import type { JsonObject } from "../input/field.js";
import type { Rung } from "./ladder.js";

/**
 * How thorough a check is. The user's code may be slow, so each of its checks gets the minimum that a
 * pass needs before any gets more. Each depth is a whole check, on instances of its own.
 */
export const DEPTHS = ["minimum", "brief", "full"] as const;
export type Depth = (typeof DEPTHS)[number];

/** Generated instances for a law. */
export interface Generation {
  readonly instances: (rung: Rung) => Arbitrary<InstanceJson>;
  /** What an adversary may use: families, or one system. */
  readonly source?: readonly Family[] | JsonObject;
  readonly cases: number;
  /** Whether the systems vary too, so that every feature that the law notes must occur. */
  readonly variesSystem: boolean;
  /** The default is `full`. */
  readonly depth?: Depth;
  /** The ladder ends below larger systems. */
  readonly mostElements?: number;
}
