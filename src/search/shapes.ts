import * as fc from "fast-check";
import { isExclusive, isSingleMinded } from "../domain/algorithms/setting.js";
import { profileCount } from "../domain/core/agents.js";
import { widestProfile } from "../domain/core/expected-optimum.js";
import { mostOffersToGenerate } from "../domain/core/optimum.js";
import { firstCircuit } from "../domain/core/system.js";
import { withType, type Family } from "../domain/families/family.js";
import {
  INSTANCE_VERSION,
  withAgentsOf,
  type AgentJson,
  type Builder,
  type Instance,
  type InstanceJson,
} from "../domain/families/instance.js";
import {
  hardGambles,
  hardOrder,
  hardValues,
  hardWants,
  type Gamble,
} from "../domain/generators/hard-agents.js";
import { MOST_ELEMENTS } from "../domain/generators/pieces.js";
import { definitionOf, isIid, type Model } from "../domain/models/all.js";
import { objectiveNamed, type Objective } from "../domain/objectives/all.js";
import type { JsonObject } from "../input/field.js";
import { between, oneOf, seededChance, shuffled, someOf, type Chance } from "../math/chance.js";
import { once, range } from "../math/lists.js";
import { work } from "../run/work.js";
import { buildSystem } from "./random-system.js";
import { usableElements, type Restrictions } from "./restrictions.js";
import { writeAgents, type RoughAgent } from "./write.js";

const ASPECTS = ["system", "wants", "values", "gambles", "order", "scale"] as const;

/** The parameters of an instance: a number of agents, and a seed for each aspect. One shape can be had at any size. */
export type Shape = { readonly m: number } & Readonly<Record<(typeof ASPECTS)[number], number>>;

export interface Candidate {
  readonly json: InstanceJson;
  readonly instance: Instance;
  /** Absent where it came from elsewhere. */
  readonly shape?: Shape;
}

/** The instances that shapes may be. */
export interface ShapeScope {
  readonly families: readonly Family[];
  readonly build: Builder;
  readonly model: Model;
  readonly restrictions: Restrictions;
  /** Whether to leave the weights certain. */
  readonly isCertain: boolean;
  /** It is asked of the system alone, and then with its agents. */
  readonly whyOutside: (instance: Instance) => string | undefined;
}

interface ShapedSystem {
  readonly json: JsonObject;
  readonly built: Instance;
  /** The elements that are no loops, from the contested one on. */
  readonly elements: readonly string[];
}

const DIGITS = 6;
const SCALES = [1, 1, 1, 1, 1, 1, 0.37, 1e-6, 1e6];
/** For a rule that goes through every profile, one instance must not take all of a search's work. */
const MOST_BIDS_LISTED = 5_000;
const TRIES = 300;
const WORK = { shape: 5_000, element: 500, bid: 500 };

/** Makes instances inside a setting: in the shapes that are known to be hard, and random ones. */
export class Shapes {
  /** Why the last shape that was refused lies outside. */
  lastReason: string | undefined;

  constructor(private readonly scope: ShapeScope) {}

  /** Undefined where none of many tries lay inside the setting. */
  random(m: number, chance: Chance): Candidate | undefined {
    for (let tries = 0; tries < TRIES; tries++) {
      const found = this.of({ ...seedsFor(ASPECTS, chance), m } as Shape);
      if (found) return found;
    }
    return undefined;
  }

  /** The same shape with m agents, and with one or two aspects drawn anew. */
  varied(shape: Shape, m: number, chance: Chance): Candidate | undefined {
    const changed = someOf(chance, ASPECTS, between(chance, 1, 2));
    return this.of({ ...shape, ...seedsFor(changed, chance), m });
  }

  of(shape: Shape): Candidate | undefined {
    const system = this.#systemOf(shape);
    if (!system) return undefined;
    const agents = this.#agentsOf(shape, system.elements);
    const instance = withAgentsOf({ agents }, system.built);
    if (widestProfile(instance.agents) > Math.max(shape.m, mostOffersToGenerate(instance)))
      return undefined;
    const listed = profileCount(instance.agents) * instance.agents.length;
    if (this.scope.restrictions.maxProfiles && listed > MOST_BIDS_LISTED) return undefined;
    if (this.#isOutside(instance)) return undefined;
    return { json: { version: INSTANCE_VERSION, system: system.json, agents }, instance, shape };
  }

  #isOutside(instance: Instance): boolean {
    const reason = this.scope.whyOutside(instance);
    this.lastReason = reason ?? this.lastReason;
    return reason !== undefined;
  }

  #systemOf({ m, system: seed }: Shape): ShapedSystem | undefined {
    const { families, restrictions } = this.scope;
    const { system: fixed, mostElements = Infinity, oneItem } = restrictions;
    const chance = seededChance("system", seed);
    // The plainest families come first in the list, and they are the quickest too.
    const family =
      families[Math.min(chance.below(families.length), chance.below(families.length))]!;
    const sizes = oneItem ? [1, 1, 1, 2, m] : [m, m, m, m / 2, 1, between(chance, 2, 6)];
    const n = Math.min(
      mostElements,
      isExclusive(restrictions) ? m : Math.ceil(oneOf(chance, sizes)),
    );
    const numbers = range(n).map((i) => `e${String(i + 1).padStart(String(n).length, "0")}`);
    const isHard = !fixed && family.generateHard && chance.below(4) > 0;
    // Rules break ties by name, so the names may follow the structure or not.
    const names = oneOf(chance, [numbers, numbers.toReversed(), shuffled(chance, numbers)]);
    const plain = (): JsonObject =>
      fc.sample(family.generate(fc, Math.max(n, MOST_ELEMENTS)), {
        seed,
        numRuns: 1,
        unbiased: true,
      })[0]!;
    const json = fixed ?? withType(family, isHard ? family.generateHard(chance, names) : plain());
    const built = fixed ? this.#fixed() : buildSystem(this.scope, json);
    work.done += WORK.shape + WORK.element * n;
    if (!built || this.#isOutside(built)) return undefined;
    if (!fixed && built.system.elements.length > mostElements) return undefined;

    const usable = usableElements(built.system);
    const around = (): string[] => {
      const order = shuffled(chance, usable);
      const circuit = firstCircuit(built.system, order) ?? [];
      return [...new Set([...circuit, ...order])].map((element) => built.system.elements[element]!);
    };
    const others = usable.map((element) => built.system.elements[element]!);
    const elements = isHard && chance.below(4) > 0 ? [...new Set([...names, ...others])] : around();
    return elements.length > 0 ? { json, built, elements } : undefined;
  }

  readonly #fixed = once(() => this.scope.build({ system: this.scope.restrictions.system }));

  #agentsOf(shape: Shape, elements: readonly string[]): AgentJson[] {
    const { model, restrictions, isCertain } = this.scope;
    const n = elements.length;
    let { m } = shape;
    if (isExclusive(restrictions))
      m = isIid(model) ? 1 : restrictions.everyElementWanted ? n : Math.min(m, n);
    const chanceFor = (aspect: (typeof ASPECTS)[number]): Chance =>
      seededChance(aspect, shape[aspect]);
    const values = hardValues(chanceFor("values"), m);
    // Of one item, an agent's further wants are seldom more than a cost.
    const isSingle = isSingleMinded(restrictions) || (restrictions.oneItem && shape.wants % 4 > 0);
    const wants = hardWants(chanceFor("wants"), m, n, isSingle === true);
    const gambles = hardGambles(chanceFor("gambles"), m);
    const scale = oneOf(chanceFor("scale"), SCALES);
    const agents = hardOrder(chanceFor("order"), m).map((i): RoughAgent => {
      const gamble: Gamble = isCertain ? [[1, 1]] : gambles[i]!;
      work.done += WORK.bid * gamble.length * wants[i]!.length;
      return gamble.map(([p, gain]) => ({
        p,
        bids: wants[i]!.map(([e, factor]) => [elements[e]!, scale * values[i]! * gain * factor]),
      }));
    });
    return writeAgents(agents, DIGITS, restrictions.distinctWeights);
  }
}

function seedsFor(aspects: readonly string[], chance: Chance): Record<string, number> {
  return Object.fromEntries(aspects.map((aspect) => [aspect, chance.below(2 ** 31)]));
}

/** Against an algorithm that knows no distribution, some single outcome is as bad as a mixture. */
export function needsNoGambles(model: Model, objective: Objective | undefined): boolean {
  return definitionOf(model).isBlind === true || objectiveNamed(objective).awards !== undefined;
}
