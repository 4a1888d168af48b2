import {
  finiteBound,
  TEMPLATE_MODELS,
  theoremBound,
  type TemplateModel,
} from "../../../domain/algorithms/template/all.js";
import type { Interval } from "../../../math/interval.js";
import { TABLE_KS } from "./crowded.js";
import type { Fixtures } from "../fixtures.js";
import { isAuction, exactTemplateRatio } from "./ratios.js";
import type { Source } from "../source.js";

/** A lower bound of Table 1, beside the auction that came nearest to it. */
export interface TableEntry {
  readonly model: TemplateModel;
  readonly k: number;
  readonly bound: Interval;
  readonly lowest: Interval;
  /** That auction's origin, its m, and the bound for that m. */
  readonly source: Source;
  readonly agents: number;
  readonly finiteBound: Interval;
  /** The lowest ratio without the built auctions. */
  readonly lowestGenerated?: Interval;
  readonly instances: number;
}

interface TightAuction {
  readonly ratio: Interval;
  readonly agents: number;
  readonly source: Source;
}

/** From the lowest ratio up. */
function auctionsOf(fixtures: Fixtures, model: TemplateModel, k: number): TightAuction[] {
  const built = new Set(fixtures.crowded(model));
  return fixtures
    .cases(model, (instance) => isAuction(instance) && instance.certifier.k === k)
    .flatMap((each): TightAuction[] => {
      const ratio = exactTemplateRatio(each.instance, model);
      const source = built.has(each) ? "built" : "generated";
      return ratio ? [{ ratio, agents: each.instance.agents.length, source }] : [];
    })
    .sort((a, b) => a.ratio.low.compare(b.ratio.low));
}

export function tableEntries(fixtures: Fixtures): TableEntry[] {
  return TEMPLATE_MODELS.flatMap((model) =>
    TABLE_KS.flatMap((k) => {
      const auctions = auctionsOf(fixtures, model, k);
      return auctions.slice(0, 1).map(({ ratio, agents, source }) => ({
        model,
        k,
        bound: theoremBound(model, k),
        lowest: ratio,
        source,
        agents,
        finiteBound: finiteBound(model, k, agents),
        lowestGenerated: auctions.find((auction) => auction.source === "generated")?.ratio,
        instances: auctions.length,
      }));
    }),
  );
}
