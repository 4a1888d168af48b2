import { z } from "zod/v3";
import { OBJECTIVES } from "../domain/objectives/all.js";
import type { GuaranteeResult, GuaranteeRow } from "../commands/guarantee/result.js";
import {
  type FieldsOf,
  count,
  flag,
  list,
  optional,
  premises,
  quantity,
  text,
  verdict,
  witness,
} from "./schema-parts.js";

const row = z.object({
  system: text,
  algorithm: text,
  elements: count,
  rank: count,
  method: z.enum(["exact", "lp", "search", "unfinished"]),
  guarantee: quantity,
  ranking: list(text),
  chances: optional(list(z.object({ element: text, chance: quantity, counts: flag }))),
  tried: optional(count),
  lp: optional(z.object({ rows: count, columns: count })),
  bound: optional(quantity),
  verdict: optional(verdict),
  note: optional(text),
  premises,
  witness: optional(witness),
  ratio: optional(quantity),
  saved: optional(text),
  savedCertifier: optional(text),
} satisfies FieldsOf<GuaranteeRow>);
export type SavedGuaranteeRow = z.infer<typeof row>;

export const guarantee = z.object({
  objective: z.enum(OBJECTIVES),
  verdict: optional(verdict),
  results: list(row),
  saved: optional(text),
} satisfies FieldsOf<GuaranteeResult>);
export type SavedGuarantee = z.infer<typeof guarantee>;
