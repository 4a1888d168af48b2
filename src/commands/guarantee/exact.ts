import { restricted } from "../../domain/core/system.js";
import { permutations } from "../../domain/generators/every-incidence.js";
import { FULL_BUDGET } from "../../evaluate/exact.js";
import { showCount } from "../../input/limits.js";
import { Naming } from "../../laws/naming.js";
import {
  byConstruction,
  evaluatorAgreed,
  soundOn,
  templatePremises,
  type Grounds,
} from "../../laws/premises.js";
import type { Premise } from "../../laws/verdict.js";
import { exactly, isAtLeast, type Interval } from "../../math/interval.js";
import { range } from "../../math/lists.js";
import { PluginError } from "../../run/errors.js";
import { TooLarge } from "../../run/too-large.js";
import { rankTable } from "./matroid.js";
import { Orbits } from "./orbits.js";
import { InfeasibleRun, playedTable, StatesDiffer } from "./played-table.js";
import { MODEL } from "./replay.js";
import type { GuaranteeSubject } from "./subject.js";
import { MOST_ELEMENTS_TABULATED, worstInTable } from "./table.js";
import { factorial, lowerOf, scoreRanking, type ScoredRanking, type Ranking } from "./targets.js";
import { worstForTemplate } from "./template-table.js";
import { evenlySpacedWeights, withWeights, type Weighting } from "./weights.js";

const MOST_ELEMENTS_BY_FORMULA = 12;
/** Summed over one ranking from each orbit. */
const MOST_SUBSETS_BY_FORMULA = 5e7;
const MOST_ELEMENTS_BY_EVALUATOR = 6;
const ELEMENTS_CROSS_CHECKED = 4;

/** The worst of all rankings, or else a fault that leaves no value. */
export interface ExactGuarantee extends Grounds {
  readonly worst?: ScoredRanking;
  /** The weights under which the witness shows. */
  readonly weights?: Weighting;
}

/** For an algorithm that only compares weights. Throws `TooLarge` past the exact size. */
export function exactGuarantee(subject: GuaranteeSubject): ExactGuarantee {
  const { algorithm, matroid } = subject;
  if (algorithm.chancesByRanking && !algorithm.isUserSupplied) return byFormula(subject);
  if (matroid.system.elements.length > MOST_ELEMENTS_TABULATED) throw new TooLarge();
  if (algorithm.watchRate && !algorithm.isUserSupplied && matroid.sampler.assignsOptimum)
    return byTemplateTable(subject, algorithm.watchRate(matroid.certifier.k));
  return algorithm.usesCertifier ? byEvaluator(subject) : byPlayedTable(subject);
}

/** Each element's chance, from the evaluator that `ratio` uses. */
function chancesUnder(
  { algorithm, matroid }: GuaranteeSubject,
  ranking: Ranking,
): readonly Interval[] {
  return algorithm.on(withWeights(matroid, evenlySpacedWeights(ranking))).exactValue(FULL_BUDGET)
    .chances!;
}

/** A disagreement is a fault of this tool, and no verdict. */
function requireAgreement(
  own: readonly Interval[],
  subject: GuaranteeSubject,
  ranking: Ranking,
): void {
  const differs = chancesUnder(subject, ranking).some(
    (chance, e) => isAtLeast(chance, own[e]!) === false || isAtLeast(own[e]!, chance) === false,
  );
  if (differs) throw new Error(`The two evaluators of ${subject.algorithm.name} disagree`);
}

function byTemplateTable(subject: GuaranteeSubject, p: Interval): ExactGuarantee {
  const { matroid, objective } = subject;
  const before = templatePremises(matroid);
  if (before.witness) return before;
  const { worst, used } = worstForTemplate(matroid, p, objective);
  const isUnproved = ({ id, verdict }: Premise): boolean =>
    id === "certifier-sound" && verdict !== "proved";
  const onUsed = before.premises.some(isUnproved) ? soundOn(matroid, used) : undefined;
  if (onUsed?.witness) return onUsed;

  requireAgreement(worst.chances, subject, worst.ranking);
  const note = "the table equals ratio's evaluator on the worst ranking";
  const premises: Premise[] = [
    ...before.premises.filter((premise) => !onUsed || !isUnproved(premise)),
    ...(onUsed?.premises ?? []),
    byConstruction("runs-independent"),
  ];
  return { worst, premises, selfChecks: [evaluatorAgreed(note)] };
}

/** For an algorithm with a formula of its own, which is the same under every automorphism. */
function byFormula(subject: GuaranteeSubject): ExactGuarantee {
  const { algorithm, matroid } = subject;
  const { system } = matroid;
  const n = system.elements.length;
  if (n > MOST_ELEMENTS_BY_FORMULA) throw new TooLarge();
  const ranks = rankTable(system);
  const orbits = new Orbits(ranks);
  if ((Number(factorial(n)) / orbits.symmetries()) * 2 ** n > MOST_SUBSETS_BY_FORMULA)
    throw new TooLarge();
  const worst = worstRanking(orbits.wholeRankings(), subject, (ranking) =>
    algorithm.chancesByRanking!(ranks, ranking).map(exactly),
  );

  const few = restricted(system, worst.ranking.slice(0, ELEMENTS_CROSS_CHECKED));
  const listed = range(few.elements.length);
  const onFew = { ...subject, matroid: { ...matroid, system: few } };
  requireAgreement(algorithm.chancesByRanking!(rankTable(few), listed).map(exactly), onFew, listed);
  const note = `the formula equals all runs of the rule on ${listed.length} of the elements`;

  return {
    worst,
    premises: [byConstruction("runs-independent")],
    selfChecks: [evaluatorAgreed(note)],
  };
}

/** For the template over another sampler than Algorithm 5, which has only `ratio`'s evaluator. */
function byEvaluator(subject: GuaranteeSubject): ExactGuarantee {
  const { matroid } = subject;
  const n = matroid.system.elements.length;
  if (n > MOST_ELEMENTS_BY_EVALUATOR) throw new TooLarge();
  const grounds = templatePremises(matroid);
  if (grounds.witness) return grounds;
  const rankings = permutations(range(n));
  const worst = worstRanking(rankings, subject, (ranking) => chancesUnder(subject, ranking));
  return { worst, premises: [...grounds.premises, byConstruction("runs-independent")] };
}

function worstRanking(
  rankings: readonly Ranking[],
  { matroid, objective }: GuaranteeSubject,
  chancesOf: (ranking: Ranking) => readonly Interval[],
): ScoredRanking {
  const score = (ranking: Ranking): ScoredRanking =>
    scoreRanking(matroid.system, ranking, chancesOf(ranking), objective);
  return rankings.reduce((worst, ranking) => lowerOf(worst, score(ranking)), score(rankings[0]!));
}

function byPlayedTable(subject: GuaranteeSubject): ExactGuarantee {
  const { algorithm, matroid, objective } = subject;
  const { system } = matroid;
  const isTrusted = !algorithm.isUserSupplied;
  // Where comparing weights is only tested, playing each run twice could not lead to a proof.
  const twice = !isTrusted && algorithm.hidesWeights === true;
  const audited = algorithm.audited(matroid);
  const rule = algorithm.rule?.(matroid, MODEL, true) ?? audited.experiment.algorithm;
  try {
    const table = playedTable(system, rule, { twice, trustsStates: isTrusted });
    const worst = worstInTable(table, system, objective);
    const { mergesChecked } = table;
    if (isTrusted) return { worst, premises: [byConstruction("runs-independent")] };
    const isWhole = twice && mergesChecked === undefined;
    const { premises } = audited.grounds({ method: isWhole ? "exact" : "simulate" });
    if (mergesChecked === undefined) return { worst, premises };
    const note = `${showCount(mergesChecked)} merged pairs of runs were played on, and made the same moves`;
    return { worst, premises: [...premises, { id: "states-equal", verdict: "supported", note }] };
  } catch (error) {
    if (error instanceof StatesDiffer)
      throw new PluginError(
        `${algorithm.name}: exposeState leaves out something that the rule remembers. Two runs pass through one state, and then differ`,
      );
    if (!(error instanceof InfeasibleRun)) throw error;
    // The elements that had not come are put first, so that the others keep the weights that they had.
    const absent = range(system.elements.length).filter((e) => !error.ranking.includes(e));
    const weights = evenlySpacedWeights([...absent, ...error.ranking]);
    return { witness: new Naming(matroid).infeasibleRun(error.run), weights, premises: [] };
  }
}
