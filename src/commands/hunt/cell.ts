import { saveDistinct } from "../../run/files.js";
import { jsonText } from "../../formats/json-text.js";
import { judge, weakestPremises, wholeRun, type Observation } from "../../laws/verdict.js";
import { Fraction } from "../../math/fraction.js";
import { exactly, type Interval } from "../../math/interval.js";
import type { Exhibit, HuntCell } from "./result.js";
import { quantity } from "../../report/quantity.js";
import { coverageShortfall } from "../../search/coverage.js";
import { saveExhibit, type ExhibitReply } from "./exhibit.js";
import { meetsBound, ratioOf, type Finding } from "./finding.js";
import {
  finishingStep,
  isInfeasibleInSearch,
  searchCell,
  type CellRun,
  type SearchResult,
} from "./search.js";
import { saveOrWarn } from "../open.js";

const EXHIBIT_SLACK = 5e-5;

/** Hunts for one k and one number of agents: searches, simplifies, saves and judges. */
export async function huntCell(run: CellRun): Promise<HuntCell> {
  const { k, m, bound, job, options } = run;
  const searched = await searchCell(run);
  const { search, finding } = searched;

  const simplified = async (
    from: Finding,
    ceiling: Interval,
    orEqual: boolean,
  ): Promise<Finding> => {
    const task = { type: "simplify", finding: from, k, m, ceiling, orEqual } as const;
    return (await finishingStep(run, (budget) => ({ ...task, ...budget }))) ?? from;
  };
  const noWorse = exactly(ratioOf(finding).high.plus(Fraction.of(1, 10n ** 20n)));
  const lowest = await simplified(finding, noWorse, true);
  const simplest =
    bound && !finding.witness && meetsBound(finding, bound) === false
      ? await simplified(lowest, bound, false)
      : undefined;
  const exhibit = await exhibitOf(run, lowest);
  const save = (stem: string, { instance }: Finding): string | undefined => {
    const { out } = options;
    return out === undefined
      ? undefined
      : saveOrWarn(options, () => saveDistinct(out, `hunt-${stem}`, jsonText(instance)));
  };
  const method = lowest.measurement?.method ?? lowest.searched?.method;
  return {
    k,
    agents: m,
    ...judgeCell(run, searched),
    bound: bound && quantity(bound),
    ratio: quantity(ratioOf(lowest)),
    method: method ?? (job.algorithm.isExactOnly ? "exact" : "simulate"),
    confirmed: lowest.measurement !== undefined,
    instance: lowest.instance,
    saved: method && save("worst", lowest),
    simplest: simplest && {
      ratio: quantity(ratioOf(simplest)),
      instance: simplest.instance,
      saved: save("simplest", simplest),
    },
    exhibit,
    witness: finding.witness,
    ...search.coverage,
    rounds: search.rounds,
    history: search.history,
  };
}

/** An exhibit may give up some of the ratio for short numbers, but stays below a bound that fails. */
async function exhibitOf(run: CellRun, lowest: Finding): Promise<Exhibit | undefined> {
  const { k, bound, options } = run;
  if (lowest.measurement?.method !== "exact" || lowest.witness || options.signal?.aborted)
    return undefined;
  const ratio = ratioOf(lowest).high.toNumber();
  const limit =
    bound && meetsBound(lowest, bound) === false ? bound.low.toNumber() * (1 - 1e-12) : 1;
  const ceiling = Math.min(ratio + EXHIBIT_SLACK, limit);
  const task = { type: "exhibit", instance: lowest.instance, k, ratio, ceiling } as const;
  const reply = await finishingStep<ExhibitReply>(run, (budget) => ({ ...task, ...budget }));
  const { out } = options;
  const exhibit = reply?.exhibit;
  if (!exhibit || out === undefined) return exhibit;
  return { ...exhibit, saved: saveOrWarn(options, () => saveExhibit(out, exhibit, reply.script)) };
}

function judgeCell(
  run: CellRun,
  searched: SearchResult,
): Pick<HuntCell, "verdict" | "note" | "premises"> {
  const { finding, findings, wasInterrupted } = searched;
  const observation = observe(run, searched);
  // A counterexample rests on its own premises. A pass also rests on all that was measured beside it.
  const relied = observation?.holds === false ? [finding] : findings;
  const premises = weakestPremises([
    ...relied.flatMap((one) => one.premises),
    wholeRun(wasInterrupted ? "the hunt was interrupted" : undefined),
  ]);
  return observation ? judge(observation, premises) : { premises };
}

/** Undefined for a hunt that had no claim to test, and measured what it was asked to. */
function observe({ m, bound }: CellRun, searched: SearchResult): Observation | undefined {
  const { search, finding, findings, wasInterrupted } = searched;
  const open = (note: string): Observation => ({ holds: undefined, note });
  if (meetsBound(finding, bound) === false) return { holds: false };
  if (findings.some(isInfeasibleInSearch))
    return open("the search saw the algorithm be infeasible, and that could not be confirmed");
  const shortfall = coverageShortfall(search.coverage, m);
  if (shortfall && !search.best && !wasInterrupted) return open(shortfall);
  if (!finding.measurement)
    return open(
      `the worst instance could not be measured again ${wasInterrupted ? "after the interruption" : "in time; raise --time"}`,
    );
  if (!bound) return undefined;
  if (shortfall) return open(shortfall);
  if (findings.some((one) => meetsBound(one, bound) === undefined))
    return open("the lowest ratio could not be told from the bound");
  return { holds: true };
}
