import { setImmediate } from "node:timers/promises";
import type { Algorithm } from "../../domain/algorithms/api.js";
import type { Model } from "../../domain/models/all.js";
import { FAMILIES } from "../../domain/families/built-in.js";
import { withType, type Family } from "../../domain/families/family.js";
import type { Instance } from "../../domain/families/instance.js";
import { bundlesOf } from "../../search/graphs.js";
import type { Restrictions } from "../../search/restrictions.js";
import type { SearchOptions } from "../../search/search-space.js";
import type { Round, RoundResult, Walker } from "../../search/walk.js";
import { walkerFor } from "../../search/walker.js";
import { InputError, quote } from "../../input/errors.js";
import { templatePremises } from "../../laws/premises.js";
import type { Fraction } from "../../math/fraction.js";
import { largest, once } from "../../math/lists.js";
import { objectiveNamed, withObjective, type Objective } from "../../domain/objectives/all.js";
import type { CommonOptions } from "../../options/common.js";
import { secondsUntil } from "../../run/deadline.js";
import type { Prepare } from "../../run/pool.js";
import type { LongRunOptions } from "../../run/shards.js";
import { stoppingUserCodeAfter, watched, watchedAttempt } from "../../run/user-code.js";
import { makeExhibit, type ExhibitReply, type ExhibitTask } from "./exhibit.js";
import { confirm, simplify, type ConfirmTask, type Finding, type SimplifyTask } from "./finding.js";
import { restrictionsOf, type HuntRestrictions } from "./restrictions.js";
import { loadAlgorithm, type LoadedAlgorithm } from "../load-algorithm.js";
import { loadParts, type LoadedParts } from "../open.js";

import * as fc from "fast-check";

export interface HuntOptions
  extends Omit<CommonOptions, "k">, Omit<LongRunOptions, "resume">, HuntRestrictions {
  readonly model: Model;
  /** A plug-in or `from` can stand in for these two. */
  readonly family?: string;
  readonly agents?: number | readonly number[];
  /** The largest k of a system. Several values of this or of `agents` give a table. */
  readonly k?: number | readonly number[];
  readonly algorithm?: string | Algorithm;
  /** Values for the algorithm's parameters. */
  readonly param?: Readonly<Record<string, string | number>>;
  readonly objective?: Objective;
  /** A number, or a formula in k and m. */
  readonly bound?: string;
  /** An instance to start from. */
  readonly from?: string;
  /** Ends the search after this many rounds, so that it repeats exactly. */
  readonly rounds?: number;
}

interface WalkTask extends Round {
  readonly k: number;
  readonly m: number;
  /** The wall-clock time at which it must end. */
  readonly until: number;
  /** One number in memory that all threads share. It turns 1 when the hunt is interrupted. */
  readonly stop: Int32Array;
}

export type HuntTask =
  | ({ readonly type: "walk" } & WalkTask)
  | ({ readonly type: "confirm" } & ConfirmTask)
  | ({ readonly type: "simplify" } & SimplifyTask)
  | ({ readonly type: "exhibit" } & ExhibitTask);

export type HuntReply = RoundResult | Finding | ExhibitReply;

/** How long past its task's end a call of the user's may still return. */
export const SECONDS_OVER = 0.3;
/** A walk that cannot move to a worker pauses this often, so that an abort is heard. */
const SLICE_MILLISECONDS = 100;

/** All that the walks of one hunt share. */
export class HuntJob {
  private constructor(
    readonly family: Family,
    readonly model: Model,
    readonly parts: LoadedParts,
    readonly algorithm: LoadedAlgorithm,
    readonly objective: Objective | undefined,
    readonly restrictions: Restrictions,
    /** Whether the family and its certifier are the built-in ones. */
    private readonly isUnchanged: boolean,
  ) {}

  static async of(options: HuntOptions, parts?: LoadedParts): Promise<HuntJob> {
    parts ??= await loadParts({ ...options, k: undefined });
    if (parts.table)
      throw new InputError("a certifier table is for one system, so it does not go with hunt");
    const known = parts.plugin ? [parts.plugin] : FAMILIES;
    const algorithm = await loadAlgorithm(options);
    const wanted = options.family ?? parts.plugin?.name ?? algorithm.setting?.families?.[0];
    const family = known.find(({ name }) => name === wanted);
    if (!family && parts.plugin)
      throw new InputError(
        `--family: the plug-in is for ${parts.plugin.name}, not ${quote(options.family!)}`,
      );
    if (!family) {
      const given =
        options.family === undefined ? "missing" : `${quote(options.family)} is unknown`;
      throw new InputError(
        `--family: ${given}; expected one of ${known.map(({ name }) => name).join(", ")}`,
      );
    }
    const restrictions = restrictionsOf(options, algorithm.setting);
    const { model, objective, certifier } = options;
    const isUnchanged = !parts.plugin && certifier === undefined;
    return new HuntJob(family, model, parts, algorithm, objective, restrictions, isUnchanged);
  }

  /** The instance as its ratio is measured. Throws `NotApplicable` where it has none. */
  posed(instance: Instance): Instance {
    this.algorithm.requireSetting(instance);
    return withObjective(instance, this.model, this.objective);
  }

  readonly hasBundles = once((): boolean =>
    watched(10, () => this.#someSystems(1).every(({ system }) => bundlesOf(system))),
  );

  #someSystems(count: number): Instance[] {
    const { family, parts, restrictions } = this;
    if (restrictions.system) return [parts.build({ system: restrictions.system })];
    const arbitrary = family.unshaped?.(fc, 2) ?? family.generate(fc);
    const systems = fc.sample(arbitrary, { seed: 0, numRuns: count });
    return systems.map((fields) => parts.build({ system: withType(family, fields) }));
  }

  /** The weakest claims among some of the family's systems. It also shows that they can be built. */
  usualClaims(): { k: number; gamma: Fraction } {
    return watched(10, () => {
      const built = this.#someSystems(40);
      return {
        k: largest(
          built.map(({ certifier }) => certifier.k),
          1,
        ),
        gamma: built.map(({ sampler }) => sampler.gamma).reduce((a, b) => a.min(b)),
      };
    });
  }

  searchOptions(k: number, m: number): SearchOptions {
    const { family, model, parts, algorithm, objective, restrictions } = this;
    return {
      family,
      model,
      k,
      m,
      objective,
      restrictions,
      build: parts.build,
      evaluationOn: (instance) => algorithm.on(instance),
      inDoubles: objectiveNamed(objective).awards ? undefined : algorithm.inDoubles,
      hasJumps: algorithm.usesCertifier,
      isEveryBundleSystem: this.isUnchanged && this.hasBundles(),
      canSimulate: !algorithm.isExactOnly,
      isUnsound: algorithm.usesCertifier
        ? (instance) => templatePremises(instance).witness !== undefined
        : undefined,
    };
  }

  /** At its deadline, or once stopped, a task gives what it has. */
  readonly run = (task: HuntTask): HuntReply =>
    stoppingUserCodeAfter(secondsUntil(task.until) + SECONDS_OVER, () => {
      if (task.type === "confirm") return confirm(this, task);
      if (task.type === "simplify") return simplify(this, task);
      if (task.type === "exhibit") return makeExhibit(this, task);
      const walk = walkerFor(this.searchOptions(task.k, task.m), task);
      advance(walk, task, Infinity);
      return walk.result;
    });

  /** `run`, for code that was given as an object, and so must stay on the main thread. */
  readonly runWithPauses = async (task: HuntTask): Promise<HuntReply> => {
    if (task.type !== "walk") return this.run(task);
    const walk = walkerFor(this.searchOptions(task.k, task.m), task);
    const slice = (): boolean => advance(walk, task, performance.now() + SLICE_MILLISECONDS);
    while (stoppingUserCodeAfter(secondsUntil(task.until) + SECONDS_OVER, slice))
      await setImmediate();
    return walk.result;
  };
}

/** Takes steps up to the time `pause`, and tells whether more are to come. */
function advance(walk: Walker, { until, stop }: WalkTask, pause: number): boolean {
  const goesOn = (): boolean => !walk.isDone && Atomics.load(stop, 0) === 0;
  const isPaused = watchedAttempt(secondsUntil(until), () => {
    while (goesOn() && performance.now() < pause) walk.step();
    return goesOn();
  });
  return isPaused ?? false;
}

export const prepare: Prepare<HuntOptions, HuntTask, HuntReply> = async (options) =>
  (await HuntJob.of(options)).run;
