import { bestOnlineValue } from "../../../domain/algorithms/best-online.js";
import { QUICK_BUDGET } from "../../../evaluate/exact.js";
import { expectedOptimum } from "../../../domain/core/expected-optimum.js";
import { showNumber } from "../../../laws/naming.js";
import { seededChance } from "../../../math/chance.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly, isAtLeast, scaleInterval, type Interval } from "../../../math/interval.js";
import { perObject, range } from "../../../math/lists.js";
import { exp, ln } from "../../../math/transcendental.js";
import { quantity } from "../../../report/quantity.js";
import { HardInstance } from "./hard-instance.js";
import {
  hardOnlineValue,
  hardOptimum,
  serveEachLabel,
  simulateHard,
  takeWhatFits,
} from "./hard-values.js";
import type { Fixtures } from "../fixtures.js";
import type { SeriesResult } from "../result.js";
import { expectAtLeast, type Statement, type StatementEvidence } from "../statement.js";

const SIZES = [...range(63).map((i) => i + 2), 128, 256];
const WRITTEN_OUT = [1, 2, 3];
const SIMULATED = [4, 16, 64, 256];
const SCOPE = `exactly for m = 2 to 64, 128 and 256; written out for m ≤ 3; simulated for m = ${SIMULATED.join(", ")}`;

/** An offline run builds about m edges and an online run about log m, so it gets fewer trials. */
const RUNS = {
  online: { run: takeWhatFits, trials: 4_000 },
  opt: { run: serveEachLabel, trials: 400 },
};

interface HardPoint {
  readonly m: number;
  readonly online: Fraction;
  readonly opt: Fraction;
  readonly simulated: { online?: Interval; opt?: Interval };
}

/** The points that a run has reached, by m. */
const pointsOf = perObject<Fixtures, Map<number, HardPoint>>(() => new Map());

function pointAt(fixtures: Fixtures, m: number): HardPoint {
  const points = pointsOf(fixtures);
  if (!points.has(m))
    points.set(m, { m, online: hardOnlineValue(m), opt: hardOptimum(m), simulated: {} });
  return points.get(m)!;
}

/** Theorem 1's series for m = 2, 3 and the powers of two, as far as the run came. */
export function hardSeries(fixtures: Fixtures): SeriesResult[] {
  return [...pointsOf(fixtures).values()]
    .filter(({ m }) => m === 3 || (m > 1 && (m & (m - 1)) === 0))
    .sort((a, b) => a.m - b.m)
    .map(({ m, online, opt, simulated }) => ({
      m,
      k: 2 * m - 1,
      items: new HardInstance(m).nodes,
      bestOnline: quantity(exactly(online)),
      onlineBound: quantity(onlineCeiling(m)),
      opt: quantity(exactly(opt)),
      ratio: quantity(exactly(online.over(opt))),
      simulatedOnline: simulated.online && quantity(simulated.online),
      simulatedOpt: simulated.opt && quantity(simulated.opt),
    }));
}

function quotientOf(a: Interval, b: Interval): Interval {
  return { low: a.low.over(b.high), high: a.high.over(b.low) };
}

/** Lemma 1's bound, log₂(m + 1). */
function onlineCeiling(m: number): Interval {
  return quotientOf(ln(Fraction.of(m + 1)), ln(Fraction.of(2)));
}

/** The proof's bound on E[OPT], m(1 − 1/e). */
export function optimumFloor(m: number): Interval {
  const { low, high } = exp(Fraction.of(-1));
  return scaleInterval(
    { low: Fraction.ONE.minus(high), high: Fraction.ONE.minus(low) },
    Fraction.of(m),
  );
}

/** Tests that two ways to one quantity agree. */
function expectEqual(findings: StatementEvidence, a: Fraction, b: Fraction, what: string): void {
  findings.cases++;
  if (findings.witness || a.equals(b)) return;
  findings.refute({ summary: `${what}: ${showNumber(a)} is not ${showNumber(b)}` });
}

/** The exact value comes from a formula, so it is compared with runs on the hypergraph's real nodes. */
function checkBySimulation(findings: StatementEvidence, side: keyof typeof RUNS): void {
  const { fixtures } = findings;
  const { run, trials } = RUNS[side];
  // These are the only intervals of the whole run, so they share all of alpha.
  const alpha = fixtures.alpha / (SIMULATED.length * Object.keys(RUNS).length);
  for (const m of SIMULATED) {
    if (findings.witness) return;
    const point = pointAt(fixtures, m);
    const chance = seededChance(fixtures.seed, "theorem-1", side, m);
    const found = simulateHard(new HardInstance(m), run, { trials, alpha, chance });
    findings.cases += trials;
    if (!found) return findings.refute({ summary: `for m = ${m}, a run's edges are no matching` });
    point.simulated[side] = found;
    const exact = exactly(point[side]);
    if (isAtLeast(found, exact) !== false && isAtLeast(exact, found) !== false) continue;
    findings.refute({
      summary: `for m = ${m}, runs give ${showNumber(found.low)} to ${showNumber(found.high)}, and the exact value is ${showNumber(point[side])}`,
    });
  }
}

export const lemma1: Statement = {
  id: "lemma-1",
  says: "On the hard instance, no online algorithm expects more than log₂(m + 1)",
  scope: SCOPE,
  check(findings, fixtures) {
    for (const m of WRITTEN_OUT) {
      const { system, agents } = fixtures.build(new HardInstance(m).writtenOut());
      const found = bestOnlineValue(system, "iid", agents, QUICK_BUDGET.states);
      const what = `for m = ${m}, the best online value written out and implicit`;
      expectEqual(findings, found, pointAt(fixtures, m).online, what);
    }
    for (const m of SIZES) {
      const where = (): string => `for m = ${m}, log₂(m + 1) against the best online value`;
      expectAtLeast(findings, onlineCeiling(m), pointAt(fixtures, m).online, where);
    }
    checkBySimulation(findings, "online");
  },
};

export const theorem1: Statement = {
  id: "theorem-1",
  says: "With k = 2m − 1 and 2m² − m items, no iid ratio exceeds log₂(m + 1)/(m(1 − 1/e))",
  scope: SCOPE,
  evidenceFrom: { ids: ["lemma-1"], what: "the best online values" },
  check(findings, fixtures) {
    for (const m of WRITTEN_OUT) {
      const instance = fixtures.build(new HardInstance(m).writtenOut());
      const { low, high } = expectedOptimum(instance, instance.agents);
      const what = `for m = ${m}, E[OPT] written out and implicit`;
      for (const end of [low, high]) expectEqual(findings, end, pointAt(fixtures, m).opt, what);
      const k = Fraction.of(instance.certifier.k);
      expectEqual(findings, k, Fraction.of(2 * m - 1), `for m = ${m}, k and 2m − 1`);
    }
    for (const m of SIZES) {
      const { online, opt } = pointAt(fixtures, m);
      const ceiling = quotientOf(onlineCeiling(m), optimumFloor(m));
      const where = (): string => `for m = ${m}, the bound against the best online ratio`;
      expectAtLeast(findings, ceiling, online.over(opt), where);
    }
    checkBySimulation(findings, "opt");
  },
};
