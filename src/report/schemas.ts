import { z } from "zod/v3";
import { TEMPLATE_MODELS } from "../domain/algorithms/template/all.js";
import { MODELS } from "../domain/models/all.js";
import { OBJECTIVES } from "../domain/objectives/all.js";
import { GRADES } from "../commands/paper/grades.js";
import { SOURCES } from "../commands/paper/source.js";
import type { CompareResult } from "../commands/compare/result.js";
import type { HuntCell, HuntResult } from "../commands/hunt/result.js";
import type { MutantsResult } from "../commands/mutants/result.js";
import type {
  ClaimResult,
  PaperResult,
  SeriesResult,
  TableResult,
} from "../commands/paper/result.js";
import type { CheckResult, OptResult, RatioResult, VerifyResult } from "../commands/result.js";
import {
  type FieldsOf,
  count,
  diagram,
  flag,
  history,
  instance,
  list,
  optional,
  premises,
  quantity,
  real,
  text,
  verdict,
  witness,
} from "./schema-parts.js";
import type { SynthResult } from "../commands/synth/result.js";

// A schema holds the fields that are shown, and ignores all others. A field that an earlier release
// did not write is optional. Views import only the types, so printing a fresh result loads no zod.

const model = z.enum(MODELS);
const run = { seed: text, seconds: real };
const note = optional(text);
const saved = optional(text);

/** What a page shows of a result of any kind. */
export const anyResult = z.object({
  command: text,
  verdict: optional(verdict),
  seed: optional(text),
  alpha: optional(real),
  seconds: optional(real),
  shard: optional(z.object({ index: count, count })),
  premises,
  warnings: optional(list(text)),
} satisfies FieldsOf<VerifyResult>);
export type SavedResult = z.infer<typeof anyResult>;

export const opt = z.object({
  subject: text,
  k: count,
  agents: count,
  opt: quantity,
  lp: optional(quantity),
  assignment: list(z.object({ agent: text, element: text, weight: quantity })).nullable(),
  note,
  premises,
} satisfies FieldsOf<OptResult>);
export type SavedOpt = z.infer<typeof opt>;

export const ratio = z.object({
  subject: text,
  model,
  algorithm: text,
  parameters: optional(z.record(text.or(real))),
  objective: optional(z.enum(OBJECTIVES)),
  chances: optional(list(z.object({ agent: text, element: text, chance: quantity }))),
  order: optional(list(text)),
  method: z.enum(["exact", "simulate"]),
  k: count,
  agents: count,
  trials: count,
  alpha: real,
  alg: quantity,
  opt: quantity,
  ratio: quantity,
  bound: optional(quantity),
  finiteBound: optional(quantity),
  history,
  verdict: optional(verdict),
  note,
  premises,
  witness: optional(witness),
} satisfies FieldsOf<RatioResult>);
export type SavedRatio = z.infer<typeof ratio>;

export const compare = z.object({
  model,
  results: list(ratio),
  bestOnline: list(ratio),
  skipped: list(z.object({ subject: text, algorithm: text, reason: text })),
  varies: optional(text),
  verdict: optional(verdict),
  saved: optional(list(text)),
} satisfies FieldsOf<CompareResult>);
export type SavedComparison = z.infer<typeof compare>;

const most = optional(count);
const check = z.object({
  law: text,
  subject: text,
  model: optional(model),
  verdict,
  cases: count,
  measures: optional(text),
  measured: optional(quantity),
  claimed: optional(quantity),
  history,
  note,
  premises,
  reach: optional(
    z.object({ elements: most, rank: most, circuit: most, agents: most, trials: most }),
  ),
  margin: optional(real),
  growth: optional(
    z.object({
      records: list(z.object({ elements: count, k: real })).refine(
        ({ length }) => length > 0,
        "expected a record",
      ),
    }),
  ),
  counterexample: optional(z.object({ instance, witness })),
  diagram: optional(diagram),
  saved,
} satisfies FieldsOf<CheckResult>);
export type SavedCheck = z.infer<typeof check>;

export const verify = z.object({
  ...run,
  command: text,
  verdict,
  checks: list(check),
} satisfies FieldsOf<VerifyResult>);
export type SavedVerify = z.infer<typeof verify>;

const huntCell = z.object({
  k: count,
  agents: count,
  verdict: optional(verdict),
  note,
  bound: optional(quantity),
  ratio: quantity,
  confirmed: optional(flag),
  evaluations: count,
  reach: optional(z.object({ elements: count, rank: count, outcomes: count, randomAgents: count })),
  skipped: optional(
    z.object({ tooLarge: count, noPositiveOptimum: count, notApplicable: optional(count) }),
  ),
  history: optional(list(z.object({ evaluations: count, ratio: real }))),
} satisfies FieldsOf<HuntCell>);
export type SavedHuntCell = z.infer<typeof huntCell>;

const bidEdge = z.object({
  ends: list(text).refine(({ length }) => length === 1 || length === 2, "expected one end or two"),
  agents: text,
  weight: text,
  p: optional(text),
});
const bidFate = z.object({
  agent: count,
  element: text,
  weight: text,
  p: text,
  online: real,
  offline: real,
  loss: real,
});
const exhibit = z.object({
  instance,
  agents: count,
  ratio: quantity,
  graph: optional(list(bidEdge).refine(({ length }) => length <= 40, "expected at most 40 edges")),
  bids: optional(list(bidFate)),
  saved: optional(list(text)),
});

export const hunt = huntCell.extend({
  ...run,
  family: text,
  model,
  algorithm: text,
  objective: optional(z.enum(OBJECTIVES)),
  restrictions: optional(list(text)),
  conjecture: optional(text),
  instance,
  saved,
  simplest: optional(z.object({ ratio: quantity, instance, saved })),
  exhibit: optional(exhibit),
  witness: optional(witness),
  table: optional(list(huntCell)),
} satisfies FieldsOf<HuntResult>);
export type SavedHunt = z.infer<typeof hunt>;

const claim = z.object({
  id: text,
  statement: text,
  scope: text,
  verdict,
  premises,
  erratum: optional(flag),
  grade: optional(z.enum(GRADES)),
  where: optional(text),
  printed: optional(text),
  repair: optional(text),
  sameAs: optional(text),
  repairOf: optional(text),
  evidenceFrom: optional(z.object({ ids: list(text), what: text })),
  instances: optional(count),
  cases: count,
  slack: optional(quantity),
  note,
  witness: optional(witness),
  instance: optional(instance),
} satisfies FieldsOf<ClaimResult>);
export type SavedClaim = z.infer<typeof claim>;

const lowerBound = z.object({
  model: z.enum(TEMPLATE_MODELS),
  k: count,
  bound: quantity,
  lowest: quantity,
  source: optional(z.enum(SOURCES)),
  lowestGenerated: optional(quantity),
  agents: count,
  finiteBound: quantity,
  instances: count,
} satisfies FieldsOf<TableResult>);

const hardInstance = z.object({
  m: count,
  k: count,
  items: count,
  bestOnline: quantity,
  onlineBound: quantity,
  opt: quantity,
  ratio: quantity,
  simulatedOnline: optional(quantity),
  simulatedOpt: optional(quantity),
} satisfies FieldsOf<SeriesResult>);

export const paper = z.object({
  ...run,
  verdict,
  claims: list(claim),
  evaluators: optional(list(claim)),
  table1: list(lowerBound),
  theorem1: list(hardInstance),
  saved,
} satisfies FieldsOf<PaperResult>);
export type SavedPaper = z.infer<typeof paper>;

const leastK = z.object({
  system: text,
  k: count,
  least: flag,
  lowerBound: count,
  lowerBoundBy: z.enum(["definition", "circuit", "counting", "sat"]),
  counted: optional(real),
  certifier: text,
  proved: flag,
  note,
} satisfies FieldsOf<SynthResult["results"][number]>);

export const synth = z.object({
  verdict,
  results: list(leastK),
  saved,
} satisfies FieldsOf<SynthResult>);
export type SavedSynth = z.infer<typeof synth>;

const mutant = z.object({
  name: text,
  mistake: text,
  killed: flag,
  law: text.nullable(),
  model: optional(model),
  cases: optional(count),
  elements: optional(count),
  agents: optional(count),
  note,
} satisfies FieldsOf<MutantsResult["mutants"][number]>);

export const mutants = z.object({
  ...run,
  verdict,
  mutants: list(mutant),
  saved,
} satisfies FieldsOf<MutantsResult>);
export type SavedMutants = z.infer<typeof mutants>;
