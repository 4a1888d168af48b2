import { InputError } from "../input/errors.js";
import { isObject } from "../input/field.js";
import { digestOf } from "./run-id.js";

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What the commands that can run long take. */
export interface LongRunOptions {
  /** Does only this part of the work, for `merge` to join. */
  readonly shard?: Shard;
  /** Where files and checkpoints are saved. Without it, no file is touched. */
  readonly out?: string;
  /** Uses a checkpoint although the run has code of the user's, which may have changed unseen. */
  readonly resume?: boolean;
}

/** A digest of a shard. Keys are sorted, so a tool that reformats the file does no harm. */
export function sealOf(result: { readonly shard?: Shard }): string {
  const sorted = (_key: string, value: unknown): unknown =>
    isObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const unsealed = { ...result, shard: { ...result.shard, seal: undefined } };
  return digestOf(
    JSON.stringify(unsealed, (key, value) => (key === "seconds" ? undefined : sorted(key, value))),
  );
}

/** Marks a result as one shard of a run, where it is one. */
export function asShard<Result extends object>(
  result: Result,
  run: string,
  { shard }: LongRunOptions,
  state?: object,
): Result {
  if (!shard) return result;
  const marked = { ...result, shard: { ...shard, run, state } };
  return { ...marked, shard: { ...marked.shard, seal: sealOf(marked) } };
}

/** Items go to the shards in turn, since neighbours tend to cost alike. */
export function itemsOfShard<T>(items: readonly T[], { shard }: LongRunOptions): T[] {
  if (shard && shard.count > items.length)
    throw new InputError(
      `--shard: this run has ${items.length} part${items.length === 1 ? "" : "s"}, too few for ${shard.count} shards`,
    );
  return items.filter((_, i) => !shard || i % shard.count === shard.index - 1);
}
/** A shard's stretch of `total` trials. Without a shard, the total may be infinite. */
export function rangeOfShard(total: number, shard?: Shard): [from: number, to: number] {
  if (!shard) return [0, total];
  const endOf = (index: number): number =>
    index === shard.count ? total : Math.floor((total / shard.count) * index);
  return [endOf(shard.index - 1), endOf(shard.index)];
}
