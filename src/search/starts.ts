import { isSingleMinded } from "../domain/algorithms/setting.js";
import {
  capacityOf,
  groupsIn,
  isRandomOrder,
  topWeight,
  type Capacity,
  type Group,
} from "../domain/doubles/flat-agents.js";
import type { Instance, InstanceJson } from "../domain/families/instance.js";
import { isIid } from "../domain/models/all.js";
import type { JsonObject } from "../input/field.js";
import { someOf, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";
import { TooLarge } from "../run/too-large.js";
import type { SearchContext, SearchOptions } from "./options.js";
import { buildSystem, randomSystem } from "./random-system.js";
import { whySystemOutside, type Scope } from "./restrictions.js";
import { TableScorer } from "./scorer.js";
import { varySystem } from "./vary-system.js";
import { Annealer } from "./annealer.js";
import {
  bundleGround,
  embedBundles,
  mostItems,
  systemGround,
  type Embedding,
  type GroundSet,
} from "./ground-set.js";
import { allowsGroups } from "./bid-moves.js";

/** Up to this many agents start out all different. In a random order each doubles the states. */
const MOST_DIFFERENT = { listed: 12, random: 6 };
/** In iid one distribution has to do all the work. */
const MOST_OUTCOMES = { iid: 16, others: 5 };
/** Past this k, the bundles that matter are on more items than a table holds. */
const LARGEST_K_OF_ALL_BUNDLES = 6;
const TRIES = 20;

export function capacityFor(options: Scope, given?: Capacity): Capacity {
  const { model, k, m, restrictions } = options;
  const groups = allowsGroups(options) ? Math.min(m, MOST_DIFFERENT.listed) : m;
  return {
    groups: isIid(model) ? 1 : Math.max(groups, given?.groups ?? 0),
    outcomes: Math.max(
      isIid(model) ? MOST_OUTCOMES.iid : MOST_OUTCOMES.others,
      given?.outcomes ?? 0,
    ),
    bids: isSingleMinded(restrictions) ? 1 : Math.max(k + 3, given?.bids ?? 0),
  };
}

/** The moves leave no agent idle, so they cannot give one an element of its own. */
export function isWalkable(scope: Scope, groups: readonly Group[]): boolean {
  const isIdle = ({ distribution }: Group): boolean =>
    distribution.every(({ weights }) => weights.top.sign === 0);
  return allowsGroups(scope) || !groups.some(isIdle);
}

function usesAllBundles({ isEveryBundleSystem, k, restrictions }: SearchOptions): boolean {
  return isEveryBundleSystem === true && !restrictions.system && k <= LARGEST_K_OF_ALL_BUNDLES;
}

/** Makes the annealers of a walk on tables. Throws `TooLarge` where a system has no table. */
export class Starts {
  readonly #grounds = new Map<number | JsonObject, GroundSet | undefined>();

  constructor(
    private readonly context: SearchContext<SearchOptions>,
    private readonly chance: Chance,
  ) {}

  /** At random agents on a random ground. Undefined where none of a few tries had a ratio. */
  random(): Annealer | undefined {
    const { context } = this;
    const annealer = this.#annealerOn(this.#randomGround(), capacityFor(context.options));
    const { usable } = annealer.ground;
    const beginsOn = (elements: readonly number[]): boolean =>
      range(TRIES).some(() => {
        annealer.moves.start(this.#randomCounts(), elements);
        return annealer.begin();
      });
    if (usable.length > 0 && beginsOn(usable)) return annealer;
    // Many agents who choose freely pass the cap on elements every time.
    const isCapped = usable.length > context.mostElements;
    if (isCapped && beginsOn(someOf(this.chance, usable, context.mostElements))) return annealer;
    return undefined;
  }

  /** At a given instance. With `mayEdit`, its system can differ by one edit. */
  at(json: InstanceJson, given: Instance, mayEdit: boolean): Annealer {
    const { options, random } = this.context;
    const { ground, numberOf } = (usesAllBundles(options)
      ? embedBundles(options, given, random.below(3))
      : undefined) ??
      (mayEdit ? this.#edited(json.system, given) : undefined) ?? {
        ground: this.#groundOf(json.system, given),
        numberOf: (element: number) => element,
      };
    const groups = groupsIn(options.model, given.agents);
    const annealer = this.#annealerOn(ground, capacityFor(options, capacityOf(groups)));
    annealer.trial.load(groups, numberOf, topWeight(groups));
    if (!isWalkable(options, groups) || !annealer.begin()) throw new TooLarge();
    return annealer;
  }

  #annealerOn(ground: GroundSet, capacity: Capacity): Annealer {
    const scorer = new TableScorer(this.context, ground.tables(), capacity);
    return new Annealer(this.context, ground, capacity, scorer);
  }

  #groundOf(system: JsonObject, built: Instance): GroundSet {
    this.context.options.checkOracle(built);
    return systemGround(system, built);
  }

  /** A neighbour of the system that still has every element that is bid on. */
  #edited(system: JsonObject, given: Instance): Embedding | undefined {
    const { options, mostElements } = this.context;
    if (options.restrictions.system || options.family.isUserSupplied) return undefined;
    const wanted = [...new Set(given.agents)].flat().flatMap(({ weights }) => weights.elements);
    for (let tries = 0; tries < TRIES; tries++) {
      const changed = varySystem(system, this.chance);
      const built = buildSystem(options, changed);
      if (!built || built.system.elements.length > mostElements) continue;
      const numberOf = (element: number): number =>
        built.system.elements.indexOf(given.system.elements[element]!);
      const isKept = (e: number): boolean =>
        numberOf(e) >= 0 && built.system.isIndependent([numberOf(e)]);
      if (wanted.every(isKept) && !whySystemOutside(options, built))
        return { ground: this.#groundOf(changed, built), numberOf };
    }
    return undefined;
  }

  #randomGround(): GroundSet {
    const { options, mostElements, random } = this.context;
    if (usesAllBundles(options)) {
      const most = Math.min(mostItems(options), 3 * options.k, options.k * options.m);
      for (
        let items = options.k + random.below(most - options.k + 1);
        items <= mostItems(options);
        items++
      ) {
        const ground = this.#cached(items, () => bundleGround(options, options.family.name, items));
        if (ground) return ground;
      }
    }
    const system = randomSystem(options, mostElements, this.chance);
    return this.#cached(system, () => this.#groundOf(system, options.build({ system })))!;
  }

  #cached(key: number | JsonObject, make: () => GroundSet | undefined): GroundSet | undefined {
    if (!this.#grounds.has(key)) this.#grounds.set(key, make());
    return this.#grounds.get(key);
  }

  /** The sizes of the groups: all different agents where they are few, and else two or three groups. */
  #randomCounts(): number[] {
    const { options, random } = this.context;
    const { model, m } = options;
    if (isIid(model)) return [m];
    const most = isRandomOrder(model) ? MOST_DIFFERENT.random : MOST_DIFFERENT.listed;
    if (m <= most || !allowsGroups(options)) return range(m).map(() => 1);
    const small = range(1 + random.below(2)).map(() => Math.floor(random.between(1, Math.sqrt(m))));
    const rest = small.reduce((left, count) => left - count, m);
    return small.toSpliced(random.below(small.length + 1), 0, rest);
  }
}
