import type { AlgorithmDefinition, OnlineProblem } from "../domain/algorithms/algorithm.js";
import type { Algorithm } from "../domain/algorithms/api.js";
import { definitionFor } from "../domain/algorithms/define.js";
import type { Setting } from "../domain/core/setting.js";
import type { Family } from "../domain/families/family.js";
import type { Fc } from "../domain/generators/pieces.js";
import type { Model } from "../domain/models/all.js";
import type { OnlineAlgorithm } from "../domain/models/play.js";
import { atPlace } from "../run/errors.js";
import { RunContext } from "../run/run.js";
import type { Guard } from "../run/step.js";
import type { Stop } from "../run/stop.js";
import { adoptAlgorithm, meetsPredicate } from "./algorithm.js";
import type { Plugin } from "./api.js";
import { CallWatch, type Origin } from "./calls.js";
import { guardGlobals } from "./globals.js";

/** Besides the first, each with a state of its own. */
const COPIES = 2;

/**
 * Loads, guards and times the user's code for one run. It hands out the checker's own types, a
 * `Family` and an `AlgorithmDefinition`, so no law or command knows where the code runs.
 */
export class Host implements Guard {
  readonly #watch = new CallWatch();
  #hasCode = false;
  #fc: Fc | undefined;

  constructor(private run: RunContext) {
    run.guard = this;
  }

  /** Whether any of the user's code was loaded. */
  get hasCode(): boolean {
    return this.#hasCode;
  }

  /** Hands what is loaded on to a later run. */
  serve(run: RunContext): void {
    this.run = run;
    run.guard = this;
  }

  async loadPlugin(given: string | Plugin): Promise<Family> {
    const { adoptPlugin } = await import("./plugin.js");
    this.#fc = await import("fast-check");
    const origin = this.#originOf(typeof given === "string" ? given : "the plug-in");
    const plugin = typeof given === "string" ? await this.#loadFile(origin) : given;
    return this.run.prepare(() => adoptPlugin(origin, plugin));
  }

  /** A file's algorithm, or one that is given as a function. */
  async loadAlgorithm(given: string | Algorithm): Promise<AlgorithmDefinition> {
    if (typeof given !== "string") {
      const definition = definitionFor(given);
      const name = (!definition.rule && definition.name) || "the algorithm";
      return { ...definition, name: this.#originOf(name).name, isUserSupplied: true };
    }
    const origin = this.#originOf(given);
    const load = async (): Promise<AlgorithmDefinition> => {
      const exported = await this.#loadFile(origin);
      const definition = await this.run.prepare(() =>
        atPlace(given, () => definitionFor(exported)),
      );
      return { ...definition, name: given, isUserSupplied: true };
    };
    const definition = await load();
    const copies: AlgorithmDefinition[] = [];
    while (!definition.rule && copies.length < COPIES) copies.push(await load());
    return { ...definition, copies };
  }

  /** An algorithm that is written in a user's terms, as the published ones are too, in the checker's. */
  ruleOf({ name, start }: AlgorithmDefinition, setting: Setting): OnlineAlgorithm {
    return adoptAlgorithm({ name, watch: this.#watch }, start, setting);
  }

  /** Whether an instance meets the predicate of the algorithm's setting, if it has one. */
  admits({ name, where }: AlgorithmDefinition, problem: OnlineProblem, model: Model): boolean {
    return !where || meetsPredicate({ name, watch: this.#watch }, where, problem, model);
  }

  enter(): () => Omit<Stop, "reason"> {
    const restoreGlobals = guardGlobals(this.#fc);
    return () => {
      restoreGlobals();
      const stuckCall = this.#watch.takeStuckCall(this.run.budget / 3);
      return this.#hasCode && stuckCall ? { stuckCall, isSlowCode: this.#watch.sawSlowCall } : {};
    };
  }

  #originOf(name: string): Origin {
    this.#hasCode = true;
    return { name, watch: this.#watch };
  }

  async #loadFile(origin: Origin): Promise<unknown> {
    const { loadDefault } = await import("./load.js");
    return loadDefault(origin, this.run);
  }
}
