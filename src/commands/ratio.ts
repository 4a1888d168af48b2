import {
  measureRatio,
  type Measurement,
  type METHODS,
  type RatioRequest,
} from "../evaluate/ratio.js";

import { InputError } from "../input/errors.js";
import { watched } from "../input/foreign.js";
import { parseFormula } from "../input/formula.js";

import { Naming } from "../laws/naming.js";
import type { Verdict } from "../laws/verdict.js";
import { OutOfTime, stopwatch, TooLarge } from "../math/deadline.js";
import { isAtLeast, type Interval } from "../math/interval.js";
import type { Model } from "../online/agents.js";
import type { Algorithm } from "../plugins/api.js";
import { brief, quantity } from "../report/quantity.js";
import { RESULT_VERSION, type RatioResult } from "../report/results.js";
import { FULL_EFFORT } from "../samplers/optimum.js";
import { certifierFault, loadContender, type Contender } from "./contender.js";
import { loadParts, openWithAgents, type Input } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface RatioOptions extends CommonOptions {
  readonly model: Model;
  /** `template`, `best-online`, the path of an algorithm, or the algorithm itself. */
  readonly algorithm?: string | Algorithm;
  readonly method?: (typeof METHODS)[number];
  /** The claim to test, in place of the theorem's: a number, or a formula in k and m. */
  readonly bound?: string;
  readonly trials?: number;
  readonly width?: number;
}

/** E[ALG]/E[OPT] of an algorithm, against a template's theorem or a given bound. */
export async function ratio(input: Input, options: RatioOptions): Promise<RatioResult> {
  const elapsed = stopwatch();
  const {
    model,
    trials,
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    width = DEFAULTS.width,
  } = options;
  const [parts, contender] = [
    await loadParts(options),
    await loadContender(model, options.algorithm),
  ];
  const method = methodFor(contender, options);
  const { name, instance } = openWithAgents(input, options, parts, "ratio");
  const bounds = contender.bounds?.(instance);
  const bound =
    options.bound === undefined
      ? bounds?.theorem
      : parseFormula(options.bound)({ k: instance.certifier.k, m: instance.agents.length });
  const onProgress: RatioRequest["onProgress"] = (done, latest) =>
    options.onProgress?.({
      done,
      total: trials,
      label: latest ? `ratio ${brief(quantity(latest))}` : "",
    });

  const { measurement, witness } = watched((options.time ?? DEFAULTS.time) - elapsed(), () => {
    const unsound = bounds && certifierFault(instance, parts);
    const request = {
      ...contender.on(instance),
      method,
      seed,
      alpha,
      trials,
      bound,
      width,
      finestWidth: width / 4,
      effort: FULL_EFFORT,
      onProgress,
    };
    const found = measureOrRefuse(request, name, contender);
    return {
      measurement: found,
      witness: found.infeasible ? new Naming(instance).infeasibleRun(found.infeasible) : unsound,
    };
  });
  return {
    version: RESULT_VERSION,
    command: "ratio",
    subject: name,
    model,
    algorithm: contender.name,
    method: measurement.method,
    k: instance.certifier.k,
    agents: instance.agents.length,
    trials: measurement.trials,
    seed,
    alpha,
    alg: quantity(measurement.alg),
    opt: quantity(measurement.opt),
    ratio: quantity(measurement.ratio),
    bound: bound && quantity(bound),
    finiteBound: bounds && quantity(bounds.finite),
    ...(witness
      ? { verdict: "refuted", note: "the algorithm can make an infeasible move", witness }
      : judge(measurement, bound, trials)),
    seconds: elapsed(),
  };
}

function methodFor(
  { name, plays }: Contender,
  { method = "auto", trials }: RatioOptions,
): RatioRequest["method"] {
  if (method === "exact" && trials !== undefined)
    throw new InputError("--trials does not go with --method exact");
  if (plays) return method;
  if (method === "simulate" || trials !== undefined)
    throw new InputError(`${name} is computed exactly, and cannot be simulated`);
  return "exact";
}

function measureOrRefuse(request: RatioRequest, name: string, contender: Contender): Measurement {
  try {
    return measureRatio(request);
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof OutOfTime)) throw error;
    const { model, distributions } = request.experiment;
    const causes = [
      `these ${distributions.length} agents are too large an instance for --method exact in ${model}`,
      error instanceof OutOfTime && " within the time budget",
      contender.plays &&
        !contender.bounds &&
        ", or the algorithm's randomness cannot be enumerated",
      contender.plays && "; use --method simulate",
    ];
    throw new InputError(`${name}: ${causes.filter(Boolean).join("")}`);
  }
}

function judge(
  measurement: Measurement,
  bound: Interval | undefined,
  wanted: number | undefined,
): { verdict?: Verdict; note?: string } {
  const { method, opt, trials, cutShort } = measurement;
  const cut = cutShort
    ? `the time budget ended the run after ${trials}${wanted ? ` of ${wanted}` : ""} trials; raise --time to go on`
    : undefined;
  if (opt.high.sign === 0)
    return { verdict: bound && "inconclusive", note: "E[OPT] is 0, so there is no ratio" };
  if (!bound) return { note: cut };
  const holds = isAtLeast(measurement.ratio, bound);
  if (holds !== undefined)
    return { verdict: !holds ? "refuted" : method === "exact" ? "proved" : "supported", note: cut };
  const remedy =
    method === "exact"
      ? "they agree to 25 digits"
      : wanted
        ? "run more --trials"
        : "ask for a smaller --width";
  return { verdict: "inconclusive", note: `the interval straddles the bound; ${cut ?? remedy}` };
}
