import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { downwardClosed } from "../../laws/system-laws.js";
import type { Builder } from "../../laws/task.js";
import { seededChance } from "../../math/chance.js";
import { stopwatch } from "../../run/clock.js";
import { partOf, UNLIMITED, type Step } from "../../run/step.js";
import { loadSat, type MakeSat, type Sat } from "../../solvers/sat.js";
import { closeBounds, firstBounds, raiseByCounting, type Bounds } from "./bounds.js";
import { boundByLp, raiseByPacking } from "./count-blocks.js";
import { certificatesOf, problemOf, type Arcs, type Problem } from "./problem.js";
import type { LeastK } from "./result.js";
import { checkArcs, checkLaw, measuredK, type Table } from "./table.js";
import { boundsWithoutListing, requireCountable } from "./unlisted.js";

export interface LeastKRequest {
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

interface SynthState {
  bounds: Bounds;
  best?: { readonly name: string; readonly k: number; readonly table?: Table };
  note?: string;
}

/** Loads the solvers. */
export async function loadLeastK(): Promise<LeastKFinder> {
  const makeSat = await loadSat();
  return (request, build = buildInstance, step = UNLIMITED) =>
    leastK(request, build, step, makeSat);
}

function leastK(
  request: LeastKRequest,
  build: Builder,
  step: Step<LeastKAnswer>,
  makeSat: MakeSat,
): LeastKAnswer {
  const elapsed = stopwatch();
  const instance = build(request.instance);
  const certificates = certificatesOf(instance.system);
  if (!certificates) {
    requireCountable(instance);
    const withTime = (found: Omit<LeastK, "seconds">): LeastK => ({ ...found, seconds: elapsed() });
    return withTime(boundsWithoutListing(request.instance, partOf(step, withTime)));
  }
  const problem = problemOf(instance.system, certificates);
  const { fault } = checkLaw(downwardClosed, instance);
  if (fault) throw new InputError(`this is no independence system: ${fault}`);

  const state: SynthState = { bounds: firstBounds(problem.circuits, Math.max(1, problem.rank)) };
  const { bounds } = state;
  const answer = (): LeastK => ({
    ...summaryOf(problem, state, request.withTable),
    seconds: elapsed(),
  });
  step.keep(answer);
  startFromFamily(instance, problem, state);
  if (bounds.lower < bounds.upper) {
    raiseByPacking(bounds, problem.system);
    // On no small matroid has the LP passed the bound from a circuit, so they are spared it.
    if (!problem.system.isMatroid)
      raiseByCounting(bounds, boundByLp(problem.system, problem.circuits));
  }
  const chance = seededChance(request.seed, "synth");
  const formulas: Sat[] = [];
  const newSat = (): Sat => {
    const formula = makeSat(chance.below(1e9), step.secondsLeft);
    formulas.push(formula);
    return formula;
  };
  let mayImprove: boolean;
  try {
    mayImprove = closeBounds(problem, bounds, newSat, chance, request.mostConflicts);
  } finally {
    for (const formula of formulas) formula.dispose();
  }
  proveBest(instance, problem, state);
  return { ...answer(), mayImprove };
}

function summaryOf(
  problem: Problem,
  { bounds, best, note }: SynthState,
  withTable = false,
): Omit<LeastK, "seconds"> {
  const k = best?.k ?? Math.max(1, problem.rank);
  if (k < bounds.lower) throw new Error(`k = ${k} lies below its lower bound ${bounds.lower}`);
  return {
    k,
    least: best !== undefined && k === bounds.lower,
    lowerBound: bounds.lower,
    lowerBoundBy: bounds.lowerBy,
    counted: bounds.counted,
    certifier: best?.name ?? "canonical",
    proved: best !== undefined,
    elements: problem.system.elements.length,
    rank: problem.rank,
    note,
    table: withTable ? best?.table : undefined,
  };
}

/** The family's certifier may be a user's, so neither it nor its claimed k is taken on trust. */
function startFromFamily(instance: Instance, problem: Problem, state: SynthState): void {
  const { certifier } = instance;
  if (!certifier.isDirected || certifier.name === "canonical") return;
  const { certificates } = problem;
  const arcs: Arcs = (a, b) => certifier.blocks(certificates[a]!, certificates[b]!);
  const k = measuredK(problem, arcs);
  const { isProved, fault, table } = checkArcs(instance, problem, arcs, k);
  if (fault) state.note = `The certifier ${certifier.name} is wrong, and was not used: ${fault}`;
  if (!isProved) return;
  state.best = { name: certifier.name, k, table };
  state.bounds.upper = k;
}

/** Puts the solver's certifier through the laws, or the canonical one where there is no other. */
function proveBest(instance: Instance, problem: Problem, state: SynthState): void {
  const { representative, rank } = problem;
  const prove = (name: string, arcs: Arcs, k: number): void => {
    const { isProved, fault, table } = checkArcs(instance, problem, arcs, k);
    if (fault) throw new Error(`the certifier ${name} breaks a law: ${fault}`);
    if (isProved) state.best = { name, k, table };
    else state.note = `A certifier with k = ${k} is too large for the laws to prove.`;
  };
  const { found, upper } = state.bounds;
  if (found) prove(found.name, (a, b) => found.arcs(representative[a]!, representative[b]!), upper);
  if (state.best) return;
  const { certificates: all } = problem;
  const canonical: Arcs = (a, b) => a === b || all[a]!.set !== all[b]!.set;
  prove("canonical", canonical, Math.max(1, rank));
}
