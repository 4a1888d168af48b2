import type { Algorithm } from "../../domain/algorithms/api.js";
import { FULL_EFFORT } from "../../domain/core/optimum.js";
import type { Experiment } from "../../evaluate/experiment.js";
import type { METHODS } from "../../evaluate/ratio.js";
import { Simulation } from "../../evaluate/simulation.js";
import { Tally, type TallyJson } from "../../evaluate/tally.js";
import { relisted, type AgentOrder } from "../../evaluate/worst-order.js";
import type { Instance } from "../../domain/families/instance.js";
import type { JsonObject } from "../../input/field.js";
import type { Witness } from "../../laws/evidence.js";
import { Naming } from "../../laws/naming.js";
import type { Model } from "../../domain/models/all.js";
import type { Objective } from "../../domain/objectives/all.js";
import type { Award } from "../../domain/objectives/objective.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";
import { frameJson } from "./findings.js";
import type { FrameJson } from "../result.js";
import { attempt, secondsUntil, stopwatch } from "../../run/deadline.js";
import type { Prepare } from "../../run/pool.js";
import type { LongRunOptions } from "../../run/shards.js";
import { watched } from "../../run/user-code.js";
import { loadAlgorithm } from "../load-algorithm.js";
import { loadParts } from "../open.js";

export interface RatioOptions extends CommonOptions, LongRunOptions {
  readonly model: Model;
  /** A built-in algorithm's name, the path of an algorithm, or the algorithm itself. */
  readonly algorithm?: string | Algorithm;
  /** Values for the algorithm's parameters. */
  readonly param?: Readonly<Record<string, string | number>>;
  /** `worst` takes the least ratio over all listings of the agents. */
  readonly order?: "listed" | "worst";
  readonly objective?: Objective;
  readonly method?: (typeof METHODS)[number];
  /** The claim to test, in place of the theorem's: a number, or a formula in k and m. */
  readonly bound?: string;
  readonly trials?: number;
  readonly width?: number;
}

export interface RatioSetup {
  readonly json: JsonObject;
  readonly options: RatioOptions;
  /** What `poseProblem` found, so that no thread looks for it again. */
  readonly listing?: AgentOrder;
  readonly awards?: readonly Award[];
}

/** A stretch of trials, or without one the search for E[OPT]. It ends by the wall-clock time `until`. */
export interface RatioTask {
  readonly trials?: readonly [from: number, to: number];
  readonly until: number;
}

export interface RatioReply {
  readonly tally: TallyJson;
  readonly witness?: Witness;
  readonly frame?: FrameJson;
  readonly seconds: number;
}

export function simulator(
  instance: Instance,
  simulation: Simulation,
): (task: RatioTask) => RatioReply {
  return ({ trials, until }) => {
    const [tally, elapsed] = [new Tally(), stopwatch()];
    if (!trials) {
      const frame = watched(secondsUntil(until), () => frameJson(simulation.frame(FULL_EFFORT)));
      return { frame, tally: tally.toJSON(), seconds: elapsed() };
    }
    const reply = attempt(Infinity, () =>
      watched(secondsUntil(until), () => {
        const infeasible = simulation.run(tally, ...trials);
        const witness = infeasible && new Naming(instance).infeasibleRun(infeasible);
        return { tally: tally.toJSON(), witness };
      }),
    );
    // Where the engine stopped the trials, the last one may be half recorded.
    return { tally: new Tally().toJSON(), ...reply, seconds: elapsed() };
  };
}

export function simulationOf(
  experiment: Experiment,
  { seed = DEFAULTS.seed }: RatioOptions,
): Simulation {
  return new Simulation(experiment, seed);
}

export const prepare: Prepare<RatioSetup, RatioTask, RatioReply> = async (setup) => {
  const { json, options, listing, awards } = setup;
  const { build } = await loadParts(options);
  const algorithm = await loadAlgorithm(options, "working");
  return watched(options.time ?? DEFAULTS.time, () => {
    const instance = { ...(listing ? relisted(build(json), listing) : build(json)), awards };
    return simulator(instance, simulationOf(algorithm.on(instance).experiment, options));
  });
};
