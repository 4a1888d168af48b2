import { Field } from "../../input/field.js";
import { guarantee } from "../../report/guarantee-schema.js";
import { parse, type Schema } from "../../report/schema-parts.js";
import * as schemas from "../../report/schemas.js";
import type { View } from "../../report/view.js";
import { compareView } from "../compare/view.js";
import { guaranteeView } from "../guarantee/view.js";
import { huntView } from "../hunt/view.js";
import { mutantsView } from "../mutants/view.js";
import { optView } from "../opt/view.js";
import { paperView } from "../paper/view.js";
import { ratioView } from "../ratio/view.js";
import { synthView } from "../synth/view.js";
import { verifyView } from "../verify/view.js";

interface ResultKind {
  readonly command: string;
  read(json: unknown): View;
}

function kind<Saved>(
  command: string,
  schema: Schema<Saved>,
  view: (result: Saved) => View,
): ResultKind {
  return { command, read: (json) => view(parse(schema, json)) };
}

const RESULT_KINDS: readonly ResultKind[] = [
  kind("verify", schemas.verify, verifyView),
  kind("replay", schemas.verify, verifyView),
  kind("ratio", schemas.ratio, ratioView),
  kind("compare", schemas.compare, compareView),
  kind("guarantee", guarantee, guaranteeView),
  kind("hunt", schemas.hunt, huntView),
  kind("paper", schemas.paper, paperView),
  kind("opt", schemas.opt, optView),
  kind("synth", schemas.synth, synthView),
  kind("mutants", schemas.mutants, mutantsView),
];

/** The view of any command's JSON. What is wrong with it is thrown as a `FieldError`. */
export function viewOf(json: unknown): View {
  const commands = RESULT_KINDS.map(({ command }) => command);
  const command = new Field(json).get("command").oneOf(commands);
  return RESULT_KINDS[commands.indexOf(command)]!.read(json);
}
