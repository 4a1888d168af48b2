import { frameOf, intervalOf } from "../../evaluate/frame-json.js";
import { bothBrackets, historyOf, Tally } from "../../evaluate/tally.js";
import { withLocation } from "../../formats/json.js";
import { readResult } from "../../formats/result.js";
import { InputError } from "../../input/errors.js";
import { weakestPremises } from "../../laws/verdict.js";
import { range, total } from "../../math/lists.js";
import { RunContext } from "../../run/run.js";
import { MOST_SHARDS, sealOf } from "../../run/shards.js";
import { guaranteeSummary, type GuaranteeResult } from "../guarantee/result.js";
import { huntSummary, type HuntResult } from "../hunt/result.js";
import { measuredFields, type MeasuredFields } from "../ratio/findings.js";
import type { RatioResult } from "../ratio/result.js";
import type { ShardState } from "../ratio/trials.js";
import { viewOf } from "../report/kinds.js";
import { requireResult } from "../report/result-schema.js";
import type { ShardMark } from "../result.js";
import { synthSummary, type SynthResult } from "../synth/result.js";
import { conclude } from "../verify/conclusion.js";
import type { VerifyResult } from "../verify/result.js";
import { announce } from "../verify/run.js";

type Mergeable = RatioResult | VerifyResult | HuntResult | SynthResult | GuaranteeResult;

interface ShardFile {
  readonly file: string;
  readonly result: Mergeable;
  readonly mark: ShardMark;
}

/** Joins the JSON results of all the shards of one run into the result of the whole run. */
export function merge(
  files: readonly string[],
  { out }: { readonly out?: string },
  run: RunContext,
): Mergeable {
  const results = inShardOrder(files.map((file) => readShard(file, run)));
  const seconds = Math.round(1000 * total(results.map((result) => result.seconds))) / 1000;
  const stopped = results.find((result) => result.stopped)?.stopped;
  const merged = { ...joinShards(results), shard: undefined, stopped, seconds };
  if (merged.command === "verify") announce(merged, out, run);
  return merged;
}

/** The shards are of one run, so all are of the first one's kind. */
function joinShards(results: readonly Mergeable[]): Mergeable {
  const first = results[0]!;
  switch (first.command) {
    case "ratio":
      return { ...first, ...joinTrials(results as RatioResult[]) };
    case "hunt":
      return {
        ...first,
        ...huntSummary(interleaved(results as HuntResult[], (shard) => shard.table!)),
      };
    case "synth":
      return {
        ...first,
        ...synthSummary(interleaved(results as SynthResult[], (shard) => shard.results)),
      };
    case "guarantee":
      return {
        ...first,
        ...guaranteeSummary(interleaved(results as GuaranteeResult[], (shard) => shard.results)),
      };
    default:
      return {
        ...first,
        ...conclude(interleaved(results as VerifyResult[], (shard) => shard.checks)),
      };
  }
}

function readShard(file: string, run: RunContext): ShardFile {
  const { source, root } = readResult(file, run.warn);
  return withLocation(source, () => {
    const shard = root.get("shard");
    if (!shard.isPresent) root.fail("this result is not a shard; it was made without --shard");
    shard.get("index").integer(1, shard.get("count").integer(1, MOST_SHARDS));
    const result = root.value as Mergeable;
    const mark = result.shard!;
    // The seal covers the fields that no schema does: what matches it is what this tool wrote.
    if (mark.seal !== sealOf(result))
      shard.get("seal").fail("the shard was changed or damaged after it was written");
    // What could not be printed is refused here, where the error can name its file.
    viewOf(requireResult(root));
    return { file, result, mark };
  });
}

function inShardOrder(shards: readonly ShardFile[]): Mergeable[] {
  const [first] = shards;
  if (!first) throw new InputError("merge needs the shards' files");
  const byIndex = new Map<number, ShardFile>();
  for (const shard of shards) {
    const { index, count, run } = shard.mark;
    if (run !== first.mark.run || count !== first.mark.count) {
      throw new InputError(
        `${shard.file}: this shard is of another run than ${first.file}: the input, the flags, the seed or the release differ`,
      );
    }
    if (byIndex.has(index))
      throw new InputError(
        `${shard.file}: shard ${index}/${count} is repeated; ${byIndex.get(index)!.file} is the same one`,
      );
    byIndex.set(index, shard);
  }
  const indices = range(first.mark.count).map((i) => i + 1);
  const missing = indices
    .filter((index) => !byIndex.has(index))
    .map((index) => `${index}/${indices.length}`);
  if (missing.length === 0) return indices.map((index) => byIndex.get(index)!.result);
  const more = missing.length > 50 ? ` and ${missing.length - 50} more` : "";
  throw new InputError(`shards are missing: ${missing.slice(0, 50).join(", ")}${more}`);
}

/** Shards take a run's items in turn, so this puts the items back in order. */
function interleaved<Shard, Item>(
  shards: readonly Shard[],
  itemsOf: (shard: Shard) => readonly Item[],
): Item[] {
  const lists = shards.map(itemsOf);
  const count = total(lists.map(({ length }) => length));
  return range(count).map((i) => lists[i % lists.length]![Math.floor(i / lists.length)]!);
}

/** Only an unbroken run of trials from the first is a fair sample, so it ends with the first shard that was cut. */
function joinTrials(results: readonly RatioResult[]): MeasuredFields {
  const states = results.map(({ shard }) => shard!.state as ShardState);
  const last = results.findIndex(({ witness }, i) => witness ?? states[i]!.ending);
  const tally = new Tally();
  const milestones = (last < 0 ? states : states.slice(0, last + 1)).flatMap((state) => {
    const own = state.milestones.map((part) =>
      new Tally().absorb(tally.toJSON()).absorb(part).toJSON(),
    );
    tally.absorb(state.tally);
    return own;
  });
  const frame = states
    .map((state) => frameOf(state.frame))
    .reduce((a, b) => ({
      ...a,
      opt: a.opt && b.opt && bothBrackets(a.opt, b.opt),
    }));
  const { bound, wanted, margin } = states[0]!;
  const witness = results.find((result) => result.witness)?.witness;
  const { alpha } = results[0]!;
  const estimate = tally.estimate(frame, alpha);
  const ending = states[last]?.ending;
  const outcome = {
    ...estimate,
    history: historyOf(milestones, estimate, frame, alpha),
    method: "simulate",
    stop: ending && ({ reason: ending === "time" ? "time" : "signal" } as const),
    witness,
    margin,
    premises: weakestPremises(states.flatMap(({ premises = [] }) => premises)),
  } as const;
  return measuredFields(outcome, bound && intervalOf(bound), wanted, results[0]!.chances);
}
