import * as fc from "fast-check";
import { FAMILIES } from "../../dist/domain/families/built-in.js";
import { buildInstance } from "../../dist/domain/families/instance.js";
import { LADDER, SMALL } from "../../dist/laws/ladder.js";
import { instancesOf } from "../../dist/laws/instances.js";

const SEED = 7;
/** Larger than `verify` goes, so that the paths that only large auctions take are seen too. */
const LARGE_AUCTION = { elements: 200, agents: 120 };

/** The instances of a fingerprint, as JSON. Some generators call oracles, so no mutant makes them. */
export function fingerprintInstances(name) {
  const family = FAMILIES.find((known) => known.name === name);
  const counts = [
    [SMALL, 60],
    ...LADDER.map((rung) => [rung, rung.elements <= 24 ? 6 : 2]),
    ...(name === "hypergraph" ? [[LARGE_AUCTION, 2]] : []),
  ];
  return counts.flatMap(([rung, numRuns]) =>
    fc.sample(instancesOf(family, buildInstance, undefined, rung), {
      seed: SEED + rung.elements,
      numRuns,
      unbiased: true,
    }),
  );
}
