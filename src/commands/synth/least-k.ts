import { buildInstance, type Builder, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { downwardClosed } from "../../laws/system-laws.js";
import { seededChance } from "../../math/chance.js";
import { stopwatch } from "../../run/clock.js";
import { partOf, UNLIMITED, type Step } from "../../run/step.js";
import { loadSat, type MakeSat, type Sat } from "../../solvers/sat.js";
import {
  closeBounds,
  firstBounds,
  raiseByCounting,
  summaryOf,
  type BestCertifier,
  type Summary,
} from "./bounds.js";
import { boundByLp, raiseByPacking } from "./count-blocks.js";
import { problemOf, type Arcs, type Problem } from "./problem.js";
import type { LeastK } from "./result.js";
import { checkArcs, checkLaw, measuredK } from "./table.js";
import { boundsWithoutListing } from "./unlisted.js";

interface LeastKRequest {
  readonly instance: JsonObject;
  readonly seed: string;
  /** The most that the SAT solver may spend on one formula at one go. */
  readonly mostConflicts: number;
  /** Whether the answer should hold the table, which is large. */
  readonly withTable?: boolean;
}

export interface LeastKAnswer extends LeastK {
  /** Whether more conflicts could settle more. */
  readonly mayImprove?: boolean;
}

/** The least k of one system. What it keeps are the bounds so far. Only a plug-in needs `build`. */
export type LeastKFinder = (
  request: LeastKRequest,
  build?: Builder,
  step?: Step<LeastKAnswer>,
) => LeastKAnswer;

/** Loads the SAT solver. */
export async function loadLeastK(): Promise<LeastKFinder> {
  const makeSat = await loadSat();
  return (request, build = buildInstance, step = UNLIMITED) => {
    const elapsed = stopwatch();
    const withTime = (found: Summary): LeastKAnswer => ({ ...found, seconds: elapsed() });
    const untimed = partOf(step, withTime);
    const instance = build(request.instance);
    const problem = problemOf(instance.system);
    if (!problem) return withTime(boundsWithoutListing(request.instance, untimed));
    return withTime(searchListed(instance, problem, request, untimed, makeSat));
  };
}

function searchListed(
  instance: Instance,
  problem: Problem,
  { seed, mostConflicts, withTable }: LeastKRequest,
  step: Step<Summary>,
  makeSat: MakeSat,
): Omit<LeastKAnswer, "seconds"> {
  const { fault } = checkLaw(downwardClosed, instance);
  if (fault) throw new InputError(`this is no independence system: ${fault}`);
  const { system, rank, circuits, certificates, representative } = problem;
  let best: BestCertifier = { certifier: "canonical", k: Math.max(1, rank), proved: false };
  let note: string | undefined;
  const bounds = firstBounds(circuits, best.k);
  const answer = (): Summary => ({
    ...summaryOf(system, rank, bounds, best),
    note,
    table: withTable ? best.table : undefined,
  });
  step.keep(answer);

  // The family's certifier may be a user's, so neither it nor its claimed k is taken on trust.
  const own = instance.certifier;
  if (own.isDirected && own.name !== "canonical") {
    const arcs: Arcs = (a, b) => own.blocks(certificates[a]!, certificates[b]!);
    const { fault, ...checked } = checkArcs(instance, problem, arcs, measuredK(problem, arcs));
    if (fault) note = `The certifier ${own.name} is wrong, and was not used: ${fault}`;
    if (checked.proved) best = { ...checked, certifier: own.name };
    bounds.upper = best.k;
  }
  if (bounds.lower < bounds.upper) {
    raiseByPacking(bounds, system);
    // On no small matroid has the LP passed the bound from a circuit, so matroids skip it.
    if (!system.isMatroid) raiseByCounting(bounds, boundByLp(system, circuits));
  }

  const chance = seededChance(seed, "synth");
  const formulas: Sat[] = [];
  const newSat = (): Sat => {
    const formula = makeSat(chance.below(1e9), step.secondsLeft);
    formulas.push(formula);
    return formula;
  };
  let mayImprove: boolean;
  try {
    mayImprove = closeBounds(problem, bounds, newSat, chance, mostConflicts);
  } finally {
    for (const formula of formulas) formula.dispose();
  }

  const prove = (certifier: string, arcs: Arcs, k: number): void => {
    const { fault, ...checked } = checkArcs(instance, problem, arcs, k);
    if (fault) throw new Error(`the certifier ${certifier} breaks a law: ${fault}`);
    if (checked.proved) best = { ...checked, certifier };
    else note = `A certifier with k = ${k} is too large for the laws to prove.`;
  };
  const { found, upper } = bounds;
  if (found) prove(found.name, (a, b) => found.arcs(representative[a]!, representative[b]!), upper);
  const canonical: Arcs = (a, b) => a === b || certificates[a]!.set !== certificates[b]!.set;
  if (!best.proved) prove(best.certifier, canonical, best.k);
  return { ...answer(), mayImprove };
}
