import {
  measureRatio,
  type Measurement,
  type METHODS,
  type RatioRequest,
} from "../evaluate/ratio.js";
import { InputError } from "../input/errors.js";
import { parseNumber } from "../input/numbers.js";
import { Naming } from "../laws/naming.js";
import { templateTrial } from "../laws/template-laws.js";
import type { Verdict } from "../laws/verdict.js";
import { finiteBound, theoremBound } from "../math/bounds.js";
import { OutOfTime, stopwatch, TooLarge, withinSeconds } from "../math/deadline.js";
import { exactly, isAtLeast, scaled, type Interval } from "../math/interval.js";
import type { Model } from "../online/agents.js";
import { brief, quantity } from "../report/quantity.js";
import { RESULT_VERSION, type RatioResult } from "../report/results.js";
import { FULL_EFFORT } from "../samplers/optimum.js";
import { openWithAgents, type Input } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface RatioOptions extends CommonOptions {
  readonly model: Model;
  readonly method?: (typeof METHODS)[number];
  /** The claim to test, in place of the theorem's. */
  readonly bound?: string;
  readonly trials?: number;
  readonly width?: number;
}

/** E[ALG]/E[OPT] of a template, against its theorem or a given bound. */
export async function ratio(input: Input, options: RatioOptions): Promise<RatioResult> {
  const elapsed = stopwatch();
  const {
    model,
    method = "auto",
    trials,
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    width = DEFAULTS.width,
  } = options;
  if (model === "prophet") throw new InputError("the model prophet has no template");
  if (method === "exact" && trials !== undefined)
    throw new InputError("--trials does not go with --method exact");
  const { name, instance } = openWithAgents(input, options, "ratio");
  const {
    certifier: { k },
    sampler: { gamma },
    agents: { length: m },
  } = instance;
  const bound =
    options.bound === undefined
      ? scaled(theoremBound(model, k), gamma)
      : exactly(parseNumber(options.bound));
  const request: RatioRequest = {
    ...templateTrial(instance, model),
    method,
    seed,
    alpha,
    trials,
    bound,
    width,
    finestWidth: width / 4,
    effort: FULL_EFFORT,
    onProgress: (done, latest) =>
      options.onProgress?.({
        done,
        total: trials,
        label: latest ? `ratio ${brief(quantity(latest))}` : "trials",
      }),
  };
  const measurement = measureInTime(request, (options.time ?? DEFAULTS.time) - elapsed(), name);
  return {
    version: RESULT_VERSION,
    command: "ratio",
    subject: name,
    model,
    algorithm: "template",
    method: measurement.method,
    k,
    agents: m,
    trials: measurement.trials,
    seed,
    alpha,
    alg: quantity(measurement.alg),
    opt: quantity(measurement.opt),
    ratio: quantity(measurement.ratio),
    bound: quantity(bound),
    finiteBound: quantity(scaled(finiteBound(model, k, m), gamma)),
    ...judge(measurement, bound, trials),
    witness: measurement.infeasible && new Naming(instance).infeasibleRun(measurement.infeasible),
    seconds: elapsed(),
  };
}

function measureInTime(request: RatioRequest, seconds: number, name: string): Measurement {
  try {
    return withinSeconds(seconds, () => measureRatio(request));
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof OutOfTime)) throw error;
    const { model, distributions } = request.experiment;
    const remedy = error instanceof OutOfTime ? " within the time budget; raise --time, or" : ";";
    throw new InputError(
      `${name}: these ${distributions.length} agents are too large an instance for --method exact in ${model}${remedy} use --method simulate`,
    );
  }
}

function judge(
  measurement: Measurement,
  bound: Interval,
  wanted: number | undefined,
): { verdict: Verdict; note?: string } {
  const { method, opt, trials, cutShort, infeasible } = measurement;
  if (infeasible) return { verdict: "refuted", note: "the algorithm made an infeasible move" };
  if (opt.high.sign === 0)
    return { verdict: "inconclusive", note: "E[OPT] is 0, so there is no ratio" };
  const holds = isAtLeast(measurement.ratio, bound);
  const cut = cutShort
    ? `the time budget ended the run after ${trials}${wanted ? ` of ${wanted}` : ""} trials; raise --time to go on`
    : undefined;
  const remedy =
    method === "exact"
      ? "they agree to 25 digits"
      : wanted
        ? "run more --trials"
        : "ask for a smaller --width";
  if (holds === undefined)
    return {
      verdict: "inconclusive",
      note: `the interval straddles the bound; ${cut ?? remedy}`,
    };
  return { verdict: !holds ? "refuted" : method === "exact" ? "proved" : "supported", note: cut };
}
