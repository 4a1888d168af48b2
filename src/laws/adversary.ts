import { sizeOf } from "../domain/algorithms/algorithm.js";
import type { Instance } from "../domain/families/instance.js";
import type { Model } from "../domain/models/all.js";
import { between, seededChance } from "../math/chance.js";
import { bestGuess } from "../math/interval.js";
import { CoverageCounter } from "../search/coverage.js";
import { RatioEstimate } from "../search/estimate.js";
import type { SearchSubject } from "../search/options.js";
import { screenShapes } from "../search/screen.js";
import { Shapes, type Candidate, type ShapeScope } from "../search/shapes.js";
import { annealFrom } from "../search/walk.js";
import { Xorshift } from "../search/xorshift.js";
import type { CheckedAlgorithm } from "./algorithm-subject.js";
import { Evidence, type LowestRatio } from "./evidence.js";
import { withClaimedObjective } from "./guarantee.js";
import type { Law } from "./law.js";
import { Naming } from "./naming.js";
import { Suspects } from "./suspects.js";
import { applyLaw, type Case, type Task } from "./task.js";

/** Each group of sizes is searched by itself, from the one before it up to this many agents. */
const SIZES = [3, 6, 12, 25, 50, 100];
/** At the default `--cases`, for all sizes together. */
const WORK = 1.6e9;
const SHARES = { shapes: 0.4, annealing: 0.1, settling: 0.5 };

export interface GuaranteeLaw extends Law {
  /** Whose ratio an adversary makes low, with this share of the usual work. */
  readonly adversary: (model: Model) => { algorithm: CheckedAlgorithm; share: number };
}

interface Adversary {
  readonly algorithm: CheckedAlgorithm;
  readonly scope: ShapeScope;
  /** As a share of the usual work. */
  readonly effort: number;
  readonly mostAgents: number;
}

/**
 * Searches for the lowest ratio, from few agents to many, and settles what it finds at each size on
 * fresh draws. Reports to `evidence`, and gives the first case that is refuted.
 */
export function attack(
  task: Task,
  { algorithm, scope, effort, mostAgents }: Adversary,
  evidence: Evidence,
): Case | undefined {
  const chance = seededChance(task.seed, "adversary", algorithm.model, effort);
  const shapes = new Shapes(scope);
  const subject = subjectOf(algorithm);
  const allowed = (WORK * effort) / SIZES.length;
  // A template's few agents are left to its exact cases.
  const fewest = Math.max(
    scope.restrictions.minAgents ?? 1,
    algorithm.usesCertifier ? SIZES[1]! + 1 : 1,
  );
  let leaders: RatioEstimate[] = [];
  for (const { least, most } of sizeRanges(
    fewest,
    Math.max(mostAgents, scope.restrictions.minAgents ?? 1),
  )) {
    const seed = `${task.seed}/adversary/${most}`;
    const grown = leaders.flatMap(
      ({ candidate }) => shapes.of({ ...candidate.shape!, m: most }) ?? [],
    );
    leaders = screenShapes({
      subject,
      shapes,
      agents: () => (chance.below(2) === 0 ? most : between(chance, least, most)),
      chance,
      seed,
      work: allowed * SHARES.shapes,
      starts: grown,
      accepts: ({ agents }) => agents.length >= least,
      onEstimate: ({ skipped }) => void (evidence.cases += skipped ? 0 : 1),
    });
    const broken = leaders.find(({ infeasible }) => infeasible);
    if (broken) return infeasibleCase(task, broken, evidence);
    const exact = leaders.find(({ isExact }) => isExact);
    const simulated = leaders.find(({ isExact }) => !isExact);
    const climbed =
      exact &&
      exact.slack >= subject.target &&
      climb(subject, scope, exact, seed, allowed * SHARES.annealing);
    const finalists = [climbed || exact?.candidate, simulated?.candidate].filter((one) => !!one);
    const failing = settle(task, finalists, allowed * SHARES.settling, evidence);
    if (failing) return failing;
    // Where even one trial costs too much, larger instances would too.
    if (finalists.length === 0 && algorithm.usesCertifier) break;
  }
  return undefined;
}

function sizeRanges(fewest: number, largest: number): { least: number; most: number }[] {
  return [...SIZES, Infinity]
    .map((size, i) => ({
      least: Math.max(fewest, (SIZES[i - 1] ?? 0) + 1),
      most: Math.min(size, largest),
    }))
    .filter(({ least, most }) => least <= most);
}

/** One run shows it, even where it is too rare for the law's own trials to meet again. */
function infeasibleCase(
  task: Task,
  { candidate, infeasible }: RatioEstimate,
  evidence: Evidence,
): Case {
  const own = applyLaw(task, candidate.instance, "large");
  if (!own.witness) own.refute(new Naming(candidate.instance).infeasibleRun(infeasible!));
  evidence.absorb(own);
  return { ...candidate, role: "large", evidence: own };
}

function subjectOf(algorithm: CheckedAlgorithm): SearchSubject {
  const { model, usesCertifier } = algorithm;
  return {
    model,
    // Without its dynamic program, a template is played like any other rule.
    exactness: usesCertifier ? "never" : "runs",
    evaluationOn: (instance) => algorithm.on(withClaimedObjective(instance, algorithm)),
    claimOn: (instance) => algorithm.guarantee!(model, sizeOf(instance)).theorem.low.toNumber(),
    target: 1 - 1e-9,
  };
}

function climb(
  subject: SearchSubject,
  scope: ShapeScope,
  from: RatioEstimate,
  seed: string,
  allowed: number,
): Candidate | undefined {
  const { instance } = from.candidate;
  const options = {
    ...subject,
    k: instance.certifier.k,
    m: instance.agents.length,
    restrictions: scope.restrictions,
    admits: (one: Instance) => !scope.whyOutside(one),
    isCertain: scope.isCertain,
  };
  const random = new Xorshift(seededChance(seed, "climb"));
  const context = { options, mostElements: Infinity, random, coverage: new CoverageCounter() };
  return annealFrom(context, from, seed, allowed);
}

/** Holds the finalists of one size to the law, and notes the lower. */
function settle(
  task: Task,
  finalists: readonly Candidate[],
  mostWork: number,
  evidence: Evidence,
): Case | undefined {
  const own = { ...task, alpha: task.alpha / (4 * SIZES.length) };
  const rows: LowestRatio[] = [];
  for (const { json, instance } of finalists) {
    const seen = {
      json,
      instance,
      role: "large",
      evidence: applyLaw(own, instance, "large"),
    } as const;
    // The doubt of a test that is still running must show at once, in case the run is cut short.
    evidence.pending = seen.evidence;
    if (!seen.evidence.witness) new Suspects(own, { mostWork }).add(seen).settle(seen.evidence);
    evidence.pending = undefined;
    evidence.absorb(seen.evidence);
    const { tightest, reach, witness } = seen.evidence;
    const isSettled = witness !== undefined || reach.agents !== undefined;
    if (tightest) rows.push({ ...tightest, agents: instance.agents.length, isSettled });
    if (witness) return seen;
  }
  const slack = ({ measured, claimed }: LowestRatio): number =>
    bestGuess(measured).toNumber() / claimed.low.toNumber();
  evidence.lowest.push(...rows.sort((a, b) => slack(a) - slack(b)).slice(0, 1));
  return undefined;
}
