export { opt } from "./commands/opt.js";
export { paper, type PaperOptions } from "./commands/paper.js";
export { ratio, type RatioOptions } from "./commands/ratio.js";
export type { CommonOptions } from "./commands/settings.js";
export { replay, verify, type VerifyOptions } from "./commands/verify.js";
export { InputError } from "./input/errors.js";
export type { Verdict } from "./laws/verdict.js";
export type { Quantity } from "./report/quantity.js";
export type { CheckResult, OptResult, RatioResult, VerifyResult } from "./report/results.js";
