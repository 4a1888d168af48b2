import type { CompareOptions } from "./commands/compare/run.js";
import type { ConvertOptions } from "./commands/convert/run.js";
import type { GuaranteeOptions } from "./commands/guarantee/job.js";
import type { HuntOptions } from "./commands/hunt/job.js";
import type { Input } from "./commands/open.js";
import * as types from "./options/types.js";
import { parseOptions, parseValue } from "./options/schemas.js";
import type { PaperOptions } from "./commands/paper/run.js";
import type { RatioOptions } from "./commands/ratio/job.js";
import type { CommonOptions } from "./options/common.js";
import type { SynthOptions } from "./commands/synth/run.js";
import type { ReplayOptions } from "./commands/verify/parts.js";
import type { VerifyOptions } from "./commands/verify/plan.js";
import type { Arbitrary } from "./domain/generators/pieces.js";
import type { JsonObject } from "./input/field.js";
import { MODELS, type Model } from "./domain/models/all.js";
import type { BuiltInSystems, Plugin } from "./plugins/api.js";
import * as arbitraries from "./plugins/arbitraries.js";
import type { CompareResult } from "./commands/compare/result.js";
import type { GuaranteeResult } from "./commands/guarantee/result.js";
import type { HuntResult } from "./commands/hunt/result.js";
import type { PaperResult } from "./commands/paper/result.js";
import type { OptResult, RatioResult, VerifyResult } from "./commands/result.js";
import type { SynthResult } from "./commands/synth/result.js";
import type { System } from "./domain/core/system.js";

// Each function checks its arguments, and only then loads its command. Every plug-in imports this
// module, and should not pay for commands that it never calls.

/** Checks every law that applies: on each input, or with none on generated instances. */
export async function verify(
  inputs: readonly Input[] = [],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  parseValue("inputs", types.inputs, inputs);
  const parsed = parseOptions("verify", options);
  const command = await import("./commands/verify/run.js");
  return command.verify(inputs, parsed);
}

/** Checks a saved counterexample's law on its instance again. Options replace what it was saved with. */
export async function replay(file: string, given: ReplayOptions = {}): Promise<VerifyResult> {
  parseValue("file", types.path, file);
  const parsed = parseOptions("replay", given);
  const command = await import("./commands/replay/run.js");
  return command.replay(file, parsed);
}

/** E[ALG]/E[OPT] of an algorithm, against a template's theorem or a given bound. */
export async function ratio(input: Input, options: RatioOptions): Promise<RatioResult> {
  parseValue("input", types.input, input);
  const parsed = parseOptions("ratio", options);
  const command = await import("./commands/ratio/run.js");
  return command.ratio(input, parsed);
}

/** Several algorithms on the same instances and the same draws. */
export async function compare(
  inputs: readonly Input[],
  options: CompareOptions,
): Promise<CompareResult> {
  parseValue("inputs", types.someInputs, inputs);
  const parsed = parseOptions("compare", options);
  const command = await import("./commands/compare/run.js");
  return command.compare(inputs, parsed);
}

/** Each secretary algorithm's ratio on each matroid, over all weights. */
export async function guarantee(
  inputs: readonly Input[],
  options: GuaranteeOptions = {},
): Promise<GuaranteeResult> {
  parseValue("inputs", types.someInputs, inputs);
  const parsed = parseOptions("guarantee", options);
  const command = await import("./commands/guarantee/run.js");
  return command.guarantee(inputs, parsed);
}

/** The offline optimum with its assignment, and the LP's value where the family has one. */
export async function opt(input: Input, options: CommonOptions = {}): Promise<OptResult> {
  parseValue("input", types.input, input);
  const parsed = parseOptions("opt", options);
  const command = await import("./commands/opt/run.js");
  return command.opt(input, parsed);
}

/** Searches a family for the instance with the lowest ratio. */
export async function hunt(given: HuntOptions): Promise<HuntResult> {
  const parsed = parseOptions("hunt", given);
  const command = await import("./commands/hunt/run.js");
  return command.hunt(parsed);
}

/** For each system, the least k for which it has a k-directed certifier, or bounds on it. */
export async function synth(
  inputs: readonly Input[],
  options: SynthOptions = {},
): Promise<SynthResult> {
  parseValue("inputs", types.someInputs, inputs);
  const parsed = parseOptions("synth", options);
  const command = await import("./commands/synth/run.js");
  return command.synth(inputs, parsed);
}

/** Checks the paper, statement by statement. */
export async function paper(options: PaperOptions = {}): Promise<PaperResult> {
  const parsed = parseOptions("paper", options);
  const command = await import("./commands/paper/run.js");
  return command.paper(parsed);
}

/** A file of any known format as a checked JSON instance. */
export async function convert(file: string, options: ConvertOptions = {}): Promise<JsonObject> {
  parseValue("file", types.input, file);
  const parsed = parseOptions("convert", options);
  const command = await import("./commands/convert/run.js");
  return command.convert(file, parsed);
}

/** Small instances in their JSON form, with agents few enough for exact ratios in `model`. */
export function instanceArbitrary(family: string | Plugin, model?: Model): Arbitrary<JsonObject> {
  parseValue("family", types.family, family);
  parseValue("model", types.oneOf(MODELS).nullish(), model);
  return arbitraries.instanceArbitrary(family, model);
}

/** Small systems, as a certifier receives them. */
export function systemArbitrary<Name extends keyof BuiltInSystems>(
  family: Name,
): Arbitrary<BuiltInSystems[Name]>;
export function systemArbitrary(family: Plugin): Arbitrary<System>;
export function systemArbitrary(family: string | Plugin): Arbitrary<System> {
  parseValue("family", types.family, family);
  // The overloads differ only in their types.
  return arbitraries.systemArbitrary(family as Plugin);
}
