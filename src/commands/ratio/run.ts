import { widestProfile } from "../../domain/core/expected-optimum.js";
import { aboveOptimum } from "../../domain/core/optimum.js";
import { exactIfChosen, type Measurement, type RatioRequest } from "../../evaluate/ratio.js";
import { historyOf } from "../../evaluate/tally.js";
import { InputError } from "../../input/errors.js";
import { parseFormula } from "../../input/formula.js";
import { Naming } from "../../laws/naming.js";
import { orderPremise } from "../../laws/order-premise.js";
import { excessOver, oraclePremises, type Grounds } from "../../laws/premises.js";
import { isPass } from "../../laws/verdict.js";
import type { Interval } from "../../math/interval.js";
import { covers, objectiveNamed } from "../../domain/objectives/all.js";
import { DEFAULTS } from "../../options/common.js";
import { quantity } from "../../report/quantity.js";
import { findings, frameJson, intervalJson, type RatioMeasurement } from "./findings.js";
import { RESULT_VERSION, type RatioResult } from "../result.js";
import { OutOfTime, secondsUntil, startBudget, stopwatch, TooLarge } from "../../run/deadline.js";
import { Pool, workerOptions } from "../../run/pool.js";
import { runId } from "../../run/run-id.js";
import { asShard } from "../../run/shards.js";
import { watched } from "../../run/user-code.js";
import { loadAlgorithm, type LoadedAlgorithm } from "../load-algorithm.js";
import { fittedTo } from "../huge-input.js";
import { loadParts, openWithAgents, type Input } from "../open.js";
import { simulationOf, simulator, type RatioOptions } from "./job.js";
import { poseProblem } from "./problem.js";
import { runTrials } from "./trials.js";

/** Past this many offers a single task may be long, so threads start at once. */
const MANY_OFFERS = 250;
const SECONDS_FOR_PREMISES = 2;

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
  const until = startBudget()(options.time ?? DEFAULTS.time);
  const parts = await loadParts(options);
  const algorithm = await loadAlgorithm(options);
  const method = methodFor(algorithm, options);
  const { name, json, instance: given } = openWithAgents(input, options, parts, "ratio");
  const oracle = watched(secondsUntil(until), () => oraclePremises(given));
  const { problem: instance, worst } = watched(secondsUntil(until), () =>
    poseProblem(name, given, algorithm, options),
  );
  const { k } = instance.certifier;
  const m = instance.agents.length;
  const claimed = algorithm.guarantee?.(model, { k, m, gamma: instance.sampler.gamma });
  const bounds = covers(claimed?.objective, options.objective) ? claimed : undefined;
  const bound =
    options.bound === undefined ? bounds?.theorem : parseFormula(options.bound)({ k, m });
  const result = (outcome: RatioMeasurement): RatioResult => ({
    version: RESULT_VERSION,
    command: "ratio",
    subject: name,
    model,
    algorithm: algorithm.name,
    parameters: options.param,
    objective: objectiveNamed(options.objective).name,
    order: worst && instance.agentNames,
    k,
    agents: m,
    seed,
    alpha,
    bound: bound && quantity(bound),
    finiteBound: bounds?.finite && quantity(bounds.finite),
    ...findings(
      outcome,
      bound,
      trials,
      instance.awards?.map((award) => new Naming(instance).award(award)),
    ),
    seconds: elapsed(),
  });

  const { audited, exact, simulation } = watched(secondsUntil(until), () => {
    const audited = algorithm.audited(instance);
    const found = exactOrRefuse({ ...audited, method, trials }, name, algorithm, options.time);
    return {
      audited,
      exact: found,
      simulation: found ? undefined : simulationOf(audited.experiment, options),
    };
  });
  // The measurement may have used all the time, and is worth nothing without its premises.
  const groundsOf = (measured: Pick<Measurement, "method" | "mergesChecked">): Grounds => {
    const seconds = Math.max(SECONDS_FOR_PREMISES, secondsUntil(until));
    const { premises, witness } = watched(seconds, () => audited.grounds(measured));
    const dependent = premises.find(
      ({ id, verdict }) => id === "runs-independent" && !isPass(verdict),
    );
    if (dependent && !bound) options.onWarning?.(dependent.note);
    return { premises: [...oracle, ...premises, ...(worst ? [orderPremise(worst)] : [])], witness };
  };
  if (!simulation) {
    const { infeasible, alg, opt } = exact!;
    const grounds = groundsOf(exact!);
    const witness = infeasible ? new Naming(instance).infeasibleRun(infeasible) : grounds.witness;
    const excess = !witness && excessOver(opt, alg);
    if (excess) throw aboveOptimum(instance, excess);
    return result({ ...exact!, ...grounds, witness });
  }

  const fitted = fittedTo([instance], options);
  const shared = workerOptions(options);
  const job = {
    module: new URL("./job.js", import.meta.url).href,
    setup: shared && { json, options: shared, listing: worst?.listing, awards: instance.awards },
    local: simulator(instance, simulation),
  };
  const pool = new Pool(job, fitted, widestProfile(instance.agents) > MANY_OFFERS);
  const rough = simulation.frame();
  const { margin } = audited;
  const run = watched(Infinity, () =>
    runId("ratio", [json, rough.scale.toString(), ...(worst?.listing ?? [])], options),
  );
  try {
    const { tally, milestones, frame, ending, witness } = await runTrials({
      pool,
      options: fitted,
      run,
      rough,
      goal: { bound, width, finestWidth: Math.min(width / 4, marginWidth(bound, margin)) },
      until,
    });
    const { premises, witness: unsound } = groundsOf({ method: "simulate" });
    const state = {
      tally: tally.toJSON(),
      milestones,
      frame: frameJson(frame),
      bound: bound && intervalJson(bound),
      wanted: trials!,
      premises,
      margin,
      ending,
    };
    const estimate = tally.estimate(frame, alpha);
    const whole = result({
      ...estimate,
      history: historyOf(milestones, estimate, frame, alpha),
      method: "simulate",
      ending,
      witness: witness ?? unsound,
      premises,
      margin,
    });
    return asShard(whole, run, options, state);
  } finally {
    await pool.close();
  }
}

/** An interval this narrow that holds the bound lies within the margin of it. */
function marginWidth(bound: Interval | undefined, margin: number | undefined): number {
  return bound && margin && bound.low.sign > 0 ? margin * bound.low.toNumber() : Infinity;
}

function methodFor(
  { name, isExactOnly }: LoadedAlgorithm,
  { method = "auto", trials, shard }: RatioOptions,
): RatioRequest["method"] {
  if (method === "exact" && trials !== undefined)
    throw new InputError("--trials does not go with --method exact");
  if (shard && trials === undefined)
    throw new InputError("--shard needs --trials, the number of trials of all the shards together");
  if (!isExactOnly) return method;
  if (method === "simulate" || trials !== undefined)
    throw new InputError(`${name} is computed exactly, and cannot be simulated`);
  return "exact";
}

function exactOrRefuse(
  request: Parameters<typeof exactIfChosen>[0],
  name: string,
  algorithm: LoadedAlgorithm,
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
      `these ${distributions.length} agents are too large an instance for ${algorithm.isExactOnly ? algorithm.name : "--method exact"} in ${model}`,
      error instanceof OutOfTime && " within the time budget",
      !algorithm.exactValue && ", or the algorithm's randomness cannot be enumerated",
      !algorithm.isExactOnly && "; use --method simulate",
    ];
    throw new InputError(`${name}: ${causes.filter(Boolean).join("")}`);
  }
}
