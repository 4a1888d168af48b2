import { widestProfile } from "../evaluate/expected-optimum.js";
import { exactIfChosen, type Measurement, type RatioRequest } from "../evaluate/ratio.js";
import { historyOf } from "../evaluate/tally.js";
import { InputError } from "../input/errors.js";
import { watched } from "../input/foreign.js";
import { parseFormula } from "../input/formula.js";
import { Naming } from "../laws/naming.js";
import { OutOfTime, secondsUntil, stopwatch, TooLarge } from "../math/deadline.js";
import { quantity } from "../report/quantity.js";
import { findings, frameJson, intervalJson, type Outcome } from "../report/ratio.js";
import { RESULT_VERSION, type RatioResult } from "../report/results.js";
import { unsoundness, loadContender, type Contender } from "./contender.js";
import { Crew, portable } from "./crew.js";
import { asShard, runId } from "./long-run.js";
import { loadParts, openWithAgents, type Input } from "./open.js";
import { simulationOf, simulator, type RatioOptions } from "./ratio-job.js";
import { runTrials } from "./ratio-trials.js";
import { DEFAULTS } from "./settings.js";

/** Past this many offers a single task may be long, so threads start at once. */
const MANY_OFFERS = 250;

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
  const until = Date.now() + (options.time ?? DEFAULTS.time) * 1000;
  const [parts, contender] = [
    await loadParts(options),
    await loadContender(model, options.algorithm, options.onWarning),
  ];
  const method = methodFor(contender, options);
  const { name, json, instance } = openWithAgents(input, options, parts, "ratio");
  const [k, m] = [instance.certifier.k, instance.agents.length];
  const bounds = contender.bounds?.(instance);
  const bound =
    options.bound === undefined ? bounds?.theorem : parseFormula(options.bound)({ k, m });
  const result = (outcome: Outcome): RatioResult => ({
    version: RESULT_VERSION,
    command: "ratio",
    subject: name,
    model,
    algorithm: contender.name,
    k,
    agents: m,
    seed,
    alpha,
    bound: bound && quantity(bound),
    finiteBound: bounds && quantity(bounds.finite),
    ...findings(outcome, bound, trials),
    seconds: elapsed(),
  });

  const { unsound, exact, simulation } = watched(secondsUntil(until), () => {
    const fault = bounds && unsoundness(instance, parts);
    const trial = contender.on(instance);
    const found = exactOrRefuse({ ...trial, method, trials }, name, contender, options.time);
    return {
      unsound: fault,
      exact: found,
      simulation: found ? undefined : simulationOf(trial.experiment, options),
    };
  });
  if (!simulation)
    return result({
      ...exact!,
      witness: exact!.infeasible ? new Naming(instance).infeasibleRun(exact!.infeasible) : unsound,
    });

  const shared = portable(options);
  const job = {
    module: new URL("./ratio-job.js", import.meta.url).href,
    setup: shared && { json, options: shared },
    local: simulator(instance, simulation),
  };
  const crew = new Crew(job, options, widestProfile(instance.agents) > MANY_OFFERS);
  const rough = simulation.frame();
  const run = runId("ratio", [json, rough.scale.toString()], options);
  try {
    const { tally, milestones, frame, ending, witness } = await runTrials({
      crew,
      options,
      run,
      rough,
      goal: { bound, width, finestWidth: width / 4 },
      until,
    });
    const state = {
      tally: tally.toJSON(),
      milestones,
      frame: frameJson(frame),
      bound: bound && intervalJson(bound),
      wanted: trials!,
      ending,
    };
    const estimate = tally.estimate(frame, alpha);
    const whole = result({
      ...estimate,
      history: historyOf(milestones, estimate, frame, alpha),
      method: "simulate",
      ending,
      witness: witness ?? unsound,
    });
    return asShard(whole, run, options, state);
  } finally {
    await crew.close();
  }
}

function methodFor(
  { name, plays }: Contender,
  { method = "auto", trials, shard }: RatioOptions,
): RatioRequest["method"] {
  if (method === "exact" && trials !== undefined)
    throw new InputError("--trials does not go with --method exact");
  if (shard && trials === undefined)
    throw new InputError("--shard needs --trials, the number of trials of all the shards together");
  if (plays) return method;
  if (method === "simulate" || trials !== undefined)
    throw new InputError(`${name} is computed exactly, and cannot be simulated`);
  return "exact";
}

function exactOrRefuse(
  request: Parameters<typeof exactIfChosen>[0],
  name: string,
  contender: Contender,
  time: number | undefined,
): Measurement | undefined {
  try {
    return exactIfChosen(request);
  } catch (error) {
    // Only the default budget says anything of the instance's size.
    if (!(error instanceof TooLarge || (error instanceof OutOfTime && time === undefined)))
      throw error;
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
