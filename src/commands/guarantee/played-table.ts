import { Weights, type Bid } from "../../domain/core/profile.js";
import type { System } from "../../domain/core/system.js";
import { judgedRun, type OnlineAlgorithm, type Run } from "../../domain/models/play.js";
import { estimateRuns, everyRun, seededChance, shuffled, type Chance } from "../../math/chance.js";
import { Fraction, lcm } from "../../math/fraction.js";
import { range } from "../../math/lists.js";
import { TooLarge } from "../../run/too-large.js";
import { rankTable } from "./matroid.js";
import { NO_TRACE, replay, type Trace } from "./replay.js";
import { RankedSubsets, type OrdinalTable } from "./table.js";
import { factorial, type Ranking } from "./targets.js";

const MOST = { runs: 8_000_000, kept: 1_500_000 };
/** Up to this many runs are all played, even where states could merge: that takes nothing on trust. */
const MOST_RUNS_UNMERGED = 200_000;
/** This many merges are all checked. Of further ones, ever fewer are. */
const MERGES_CHECKED = 2_000;

export class ReplayDiverged extends Error {
  override message =
    "a run went another way under other weights of the same ranking, unless it keeps state between runs";
}

/** Two runs gave one state, and then made different moves on the same arrivals. */
export class StatesDiffer extends Error {}

export class InfeasibleRun extends Error {
  constructor(
    readonly run: Run,
    readonly ranking: Ranking,
  ) {
    super("A run is infeasible");
  }
}

interface PlayedPrefix extends Trace {
  readonly order: readonly number[];
  readonly taken: number;
  /** Summed over the arrival orders that it stands for. */
  p: Fraction;
}

interface PlayOptions {
  /** Whether to play each whole run a second time. Its prefixes are replayed in any case. */
  readonly twice: boolean;
  /** Whether the exposed state is known to be all that the rule remembers. */
  readonly trustsStates: boolean;
}

/**
 * The table of any algorithm, by playing every arrival order, relative ranking and random choice.
 * An element's weight is its step in the ranking so far, so every replay has other weights than the
 * run that it continues, and tests that only their order matters.
 */
export function playedTable(
  system: System,
  algorithm: OnlineAlgorithm,
  { twice, trustsStates }: PlayOptions,
): OrdinalTable & { readonly mergesChecked?: number } {
  const n = system.elements.length;
  const ranks = rankTable(system);
  const bids = range(n).map((agent) =>
    range(n + 1).map((step) => ({ agent, weights: new Weights([[agent, Fraction.of(step)]]) })),
  );
  const arrivalsOf = (order: readonly number[], ranking: Ranking): Bid[] =>
    order.map((element) => bids[element]![ranking.length - ranking.indexOf(element)]!);
  const play = (arrivals: Bid[], earlier: Trace, chance: Chance): Trace => {
    const trace = replay(algorithm, n, arrivals, earlier, chance);
    if (!trace) throw new ReplayDiverged();
    return trace;
  };

  const probing = seededChance("table");
  const probe = (chance: Chance): Trace =>
    play(arrivalsOf(shuffled(probing, range(n)), range(n)), NO_TRACE, chance);
  const runs = estimateRuns(probing, probe) * Number(factorial(n)) ** 2;
  const mayMerge =
    probe(probing).state !== undefined && (trustsStates || runs > MOST_RUNS_UNMERGED);
  // The estimate follows the branch with the most choices, so it may be several times too high.
  if (!mayMerge && runs > 4 * MOST.runs) throw new TooLarge();

  const counts = { runs: 0, kept: 0, merges: 0, checked: 0 };
  const requireSameFuture = (twins: readonly PlayedPrefix[], ranking: Ranking): void => {
    if (probing.below(++counts.merges) >= MERGES_CHECKED) return;
    const rest = shuffled(probing, range(n)).filter((element) => !ranking.includes(element));
    const whole = [...ranking];
    for (const element of rest) whole.splice(probing.below(whole.length + 1), 0, element);
    const [first, second] = twins.map((twin) => {
      const arrivals = arrivalsOf([...twin.order, ...rest], whole);
      const { moves } = play(arrivals, twin, seededChance("future", counts.checked));
      return moves.slice(ranking.length).join();
    });
    counts.checked++;
    if (first !== second) throw new StatesDiffer();
  };
  const takenAfter = (before: number, trace: Trace, arrivals: Bid[], ranking: Ranking): number => {
    const move = trace.moves.at(-1);
    if (move === undefined) return before;
    if (ranks[before | (1 << move)]! > ranks[before]!) return before | (1 << move);
    const steps = arrivals.map((bid, place) => ({ bid, element: trace.moves[place] }));
    throw new InfeasibleRun(judgedRun(system, steps), ranking);
  };

  const subsets = new RankedSubsets(n);
  const reached: PlayedPrefix[][] = [[{ ...NO_TRACE, order: [], taken: 0, p: Fraction.ONE }]];
  let forgotten = 0;
  const accepted = subsets.rankings.map((ranking, subset) => {
    if (subset === 0) return [];
    for (; subsets.rankings[forgotten]!.length < ranking.length - 1; forgotten++) {
      counts.kept -= reached[forgotten]!.length;
      reached[forgotten] = [];
    }
    const isLast = ranking.length === n;
    const next = new Map<string | number, PlayedPrefix>();
    const chances = ranking.map((element) => {
      // Few chances differ, so counting them saves most of the additions.
      const times = new Map<Fraction, number>();
      for (const before of reached[subsets.without(subset, element)]!) {
        const order = [...before.order, element];
        const arrivals = arrivalsOf(order, ranking);
        for (const { result, p: own } of everyRun((chance) => play(arrivals, before, chance))) {
          if (++counts.runs > MOST.runs || counts.kept > MOST.kept) throw new TooLarge();
          const { draws, moves, state } = result;
          const taken = takenAfter(before.taken, result, arrivals, ranking);
          const p = before.p.times(own);
          if (moves.at(-1) === element) times.set(p, (times.get(p) ?? 0) + 1);
          if (isLast && twice) play(arrivals, result, probing);
          if (isLast) continue;
          const key = mayMerge && state ? `${taken}|${state()}` : next.size;
          const twin = next.get(key);
          // Copies are kept, or V8 would allocate every run's arrays among the long-lived ones.
          const prefix = { draws: [...draws], moves: [...moves], order: [...order], taken, p };
          if (twin) {
            twin.p = twin.p.plus(p);
            if (!trustsStates) requireSameFuture([twin, prefix], ranking);
          } else {
            next.set(key, prefix);
            counts.kept++;
          }
        }
      }
      const sum = Fraction.sum([...times].map(([p, count]) => p.times(Fraction.of(count))));
      return sum.times(Fraction.of(factorial(n - ranking.length), factorial(n)));
    });
    reached.push([...next.values()]);
    return chances;
  });
  const denominator = accepted.flat().reduce((common, p) => lcm(common, p.denominator), 1n);
  const numerators = accepted.map((own) =>
    own.map((p) => p.numerator * (denominator / p.denominator)),
  );
  return { subsets, numerators, denominator, mergesChecked: mayMerge ? counts.checked : undefined };
}
