import { CERTIFIER_MUTANTS } from "./certifiers.js";
import type { Mutant } from "./mutant.js";
import { ORACLE_MUTANTS } from "./oracles.js";
import { SAMPLER_MUTANTS } from "./samplers.js";
import { TEMPLATE_MUTANTS } from "./templates.js";

export const MUTANTS: readonly Mutant[] = [
  ...ORACLE_MUTANTS,
  ...CERTIFIER_MUTANTS,
  ...SAMPLER_MUTANTS,
  ...TEMPLATE_MUTANTS,
];
