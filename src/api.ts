import { compareSpec, type CompareOptions } from "./commands/compare/options.js";
import type { CompareResult } from "./commands/compare/result.js";
import { convertSpec, type ConvertOptions } from "./commands/convert/options.js";
import { guaranteeSpec, type GuaranteeOptions } from "./commands/guarantee/options.js";
import type { GuaranteeResult } from "./commands/guarantee/result.js";
import { huntSpec, type HuntOptions } from "./commands/hunt/options.js";
import type { HuntResult } from "./commands/hunt/result.js";
import { beginCall } from "./commands/library-options.js";
import type { Input } from "./commands/open.js";
import { optSpec } from "./commands/opt/options.js";
import type { OptResult } from "./commands/opt/result.js";
import { paperSpec, type PaperOptions } from "./commands/paper/options.js";
import type { PaperResult } from "./commands/paper/result.js";
import { ratioSpec, type RatioOptions } from "./commands/ratio/options.js";
import type { RatioResult } from "./commands/ratio/result.js";
import { replaySpec, type ReplayOptions } from "./commands/replay/options.js";
import { synthSpec, type SynthOptions } from "./commands/synth/options.js";
import type { SynthResult } from "./commands/synth/result.js";
import { verifySpec, type VerifyOptions } from "./commands/verify/options.js";
import type { VerifyResult } from "./commands/verify/result.js";
import type { System } from "./domain/core/system.js";
import type { BuiltInSystems } from "./domain/families/built-in.js";
import type { Arbitrary } from "./domain/generators/pieces.js";
import { MODELS, type Model } from "./domain/models/all.js";
import type { JsonObject } from "./input/field.js";
import type { CommonOptions } from "./options/common.js";
import { parseValue } from "./options/parse.js";
import * as types from "./options/types.js";
import type { Plugin } from "./plugins/api.js";
import * as arbitraries from "./plugins/arbitraries.js";

// Each function checks its arguments, and only then loads its command. Every plug-in imports this
// module, and should not pay for commands that it never calls.

/** Checks every law that applies: on each input, or with none on generated instances. */
export async function verify(
  inputs: readonly Input[] = [],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  parseValue("inputs", types.inputs, inputs);
  const call = beginCall(verifySpec, options);
  const command = await import("./commands/verify/run.js");
  return command.verify(inputs, ...call);
}

/** Checks a saved counterexample's law on its instance again. Options replace what it was saved with. */
export async function replay(file: string, given: ReplayOptions = {}): Promise<VerifyResult> {
  parseValue("file", types.path, file);
  const call = beginCall(replaySpec, given);
  const command = await import("./commands/replay/run.js");
  return command.replay(file, ...call);
}

/** E[ALG]/E[OPT] of an algorithm, against a template's theorem or a given bound. */
export async function ratio(input: Input, options: RatioOptions): Promise<RatioResult> {
  parseValue("input", types.input, input);
  const call = beginCall(ratioSpec, options);
  const command = await import("./commands/ratio/run.js");
  return command.ratio(input, ...call);
}

/** Several algorithms on the same instances and the same draws. */
export async function compare(
  inputs: readonly Input[],
  options: CompareOptions,
): Promise<CompareResult> {
  parseValue("inputs", types.someInputs, inputs);
  const call = beginCall(compareSpec, options);
  const command = await import("./commands/compare/run.js");
  return command.compare(inputs, ...call);
}

/** Each secretary algorithm's ratio on each matroid, over all weights. */
export async function guarantee(
  inputs: readonly Input[],
  options: GuaranteeOptions = {},
): Promise<GuaranteeResult> {
  parseValue("inputs", types.someInputs, inputs);
  const call = beginCall(guaranteeSpec, options);
  const command = await import("./commands/guarantee/run.js");
  return command.guarantee(inputs, ...call);
}

/** The offline optimum with its assignment, and the LP's value where the family has one. */
export async function opt(input: Input, options: CommonOptions = {}): Promise<OptResult> {
  parseValue("input", types.input, input);
  const call = beginCall(optSpec, options);
  const command = await import("./commands/opt/run.js");
  return command.opt(input, ...call);
}

/** Searches a family for the instance with the lowest ratio. */
export async function hunt(given: HuntOptions): Promise<HuntResult> {
  const call = beginCall(huntSpec, given);
  const command = await import("./commands/hunt/run.js");
  return command.hunt(...call);
}

/** For each system, the least k for which it has a k-directed certifier, or bounds on it. */
export async function synth(
  inputs: readonly Input[],
  options: SynthOptions = {},
): Promise<SynthResult> {
  parseValue("inputs", types.someInputs, inputs);
  const call = beginCall(synthSpec, options);
  const command = await import("./commands/synth/run.js");
  return command.synth(inputs, ...call);
}

/** Checks the paper, statement by statement. */
export async function paper(options: PaperOptions = {}): Promise<PaperResult> {
  const call = beginCall(paperSpec, options);
  const command = await import("./commands/paper/run.js");
  return command.paper(...call);
}

/** A file of any known format as a checked JSON instance. */
export async function convert(file: string, options: ConvertOptions = {}): Promise<JsonObject> {
  parseValue("file", types.input, file);
  const call = beginCall(convertSpec, options);
  const command = await import("./commands/convert/run.js");
  return command.convert(file, ...call);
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
