import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { watched, watchedAttempt } from "../../run/user-code.js";
import type { Builder } from "../../laws/task.js";
import { downwardClosed } from "../../laws/system-laws.js";
import { seededChance } from "../../math/chance.js";
import { attempt, secondsLeft, stopwatch } from "../../run/deadline.js";
import { loadSat, type Sat } from "../../solvers/sat.js";
import type { System } from "../../domain/core/system.js";
import { closeBounds, firstBounds, raiseByCounting, type Bounds } from "./bounds.js";
import { boundByPacking, loadBoundByLp } from "./count-blocks.js";
import { certificatesOf, problemOf, type Arcs, type Problem } from "./problem.js";
import { checkArcs, judge, measuredK, type Table } from "./table.js";
import { boundsWithoutListing, requireCountable } from "./unlisted.js";

/** Listing a system takes far less than this, so even a spent budget gives bounds. */
const SECONDS_TO_LIST = 10;
/** The laws get what the search leaves, and at least this share of the time. */
const SHARE_OF_LAWS = 0.2;

export interface SynthJob {
  readonly instance: JsonObject;
  readonly seconds: number;
  readonly seed: string;
  /** Whether the answer should hold the table, which is large. */
  readonly withTable?: boolean;
}

export interface LeastK {
  /** A k-directed certifier exists. */
  readonly k: number;
  /** Whether nothing below k is possible. A certifier that can be listed must be proved too. */
  readonly least: boolean;
  readonly lowerBound: number;
  readonly lowerBoundBy: "definition" | "circuit" | "counting" | "sat";
  /** The bound from counting blocks, rounded down to four decimals, where it is above 1. */
  readonly counted?: number;
  /** The name of a family's certifier, or of the encoding that found one. */
  readonly certifier: string;
  /** Whether the laws proved it. If not, it is a built-in one, with the k of its construction. */
  readonly proved: boolean;
  readonly elements: number;
  readonly rank: number;
  readonly note?: string;
  readonly table?: Table;
  readonly seconds: number;
}

interface SynthState {
  bounds: Bounds;
  best?: { readonly name: string; readonly k: number; readonly table?: Table };
  note?: string;
}

/** The least k of one system. The job and the answer are plain JSON. Only a plug-in needs `build`. */
export async function leastK(job: SynthJob, build: Builder = buildInstance): Promise<LeastK> {
  const elapsed = stopwatch();
  const makeSat = await loadSat();
  const { instance, problem } = watched(SECONDS_TO_LIST, () => {
    const built = build(job.instance);
    const certificates = certificatesOf(built.system);
    if (!certificates) return { instance: built };
    const listed = problemOf(built.system, certificates);
    const { fault } = judge(downwardClosed, built);
    if (fault) throw new InputError(`this is no independence system: ${fault}`);
    return { instance: built, problem: listed };
  });
  if (!problem) {
    requireCountable(instance);
    return { ...boundsWithoutListing(job.instance, job.seconds - elapsed()), seconds: elapsed() };
  }
  // On no small matroid has the LP passed the bound from a circuit, so they are spared it.
  const boundByLp = problem.system.isMatroid ? undefined : await loadBoundByLp();
  const canonicalK = Math.max(1, problem.rank);
  const state: SynthState = { bounds: firstBounds(problem, canonicalK) };
  const chance = seededChance(job.seed, "synth");
  const formulas: Sat[] = [];
  const newSat = (): Sat => {
    const formula = makeSat(chance.below(1e9));
    formulas.push(formula);
    return formula;
  };
  try {
    attempt(job.seconds - elapsed(), () => {
      attempt(secondsLeft() / 2, () =>
        watched(Infinity, () => startFromFamily(instance, problem, state)),
      );
      if (state.bounds.lower < state.bounds.upper)
        watchedAttempt(secondsLeft() / 4, () => {
          raiseByCounting(state.bounds, boundByPacking(problem.system));
          if (boundByLp) raiseByCounting(state.bounds, boundByLp(problem.system, problem.circuits));
        });
      attempt(secondsLeft() * (1 - SHARE_OF_LAWS), () =>
        closeBounds(problem, state.bounds, newSat, chance),
      );
      watched(Infinity, () => proveBest(instance, problem, state));
    });
  } finally {
    for (const formula of formulas) formula.dispose();
  }
  const { bounds, best, note } = state;
  const k = best?.k ?? canonicalK;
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
    table: job.withTable ? best?.table : undefined,
    seconds: elapsed(),
  };
}

/** What is known of a matroid that the search never reached: the canonical certifier's k. */
export function rankBound(matroid: System): LeastK {
  const basis: number[] = [];
  watched(SECONDS_TO_LIST, () => {
    for (const element of matroid.elements.keys())
      if (matroid.isIndependent([...basis, element])) basis.push(element);
  });
  return {
    k: Math.max(1, basis.length),
    least: false,
    lowerBound: 1,
    lowerBoundBy: "definition",
    certifier: "canonical",
    proved: false,
    elements: matroid.elements.length,
    rank: basis.length,
    seconds: 0,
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
