import { InputError } from "../input/errors.js";
import { isObject } from "../input/field.js";
import { digestOf } from "./run-id.js";

export const MOST_SHARDS = 100_000;

/** Part `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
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

export function markShard<Result extends object>(
  result: Result,
  shard: Shard & { readonly run: string; readonly state?: object },
): Result {
  return { ...result, shard: { ...shard, seal: sealOf({ ...result, shard }) } };
}

/** Items go to the shards in turn, since neighbours tend to cost alike. */
export function itemsOfShard<T>(items: readonly T[], shard?: Shard): T[] {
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
