import {
  finiteBound,
  TEMPLATE_MODELS,
  theoremBound,
  type TemplateModel,
} from "../../../domain/algorithms/template/all.js";
import { quantity } from "../../../report/quantity.js";
import type { Fixtures } from "../fixtures.js";
import type { TableResult } from "../result.js";
import { TABLE_KS } from "./crowded.js";
import { exactTemplateRatio, isAuction } from "./ratios.js";

export function table1(fixtures: Fixtures): TableResult[] {
  return TEMPLATE_MODELS.flatMap((model) =>
    TABLE_KS.flatMap((k) => rowOf(fixtures, model, k) ?? []),
  );
}

function rowOf(fixtures: Fixtures, model: TemplateModel, k: number): TableResult | undefined {
  const built = new Set(fixtures.crowded(model));
  const auctions = fixtures
    .cases(model, (instance) => isAuction(instance) && instance.certifier.k === k)
    .flatMap((each) => {
      const ratio = exactTemplateRatio(each.instance, model);
      return ratio
        ? [{ ratio, agents: each.instance.agents.length, isBuilt: built.has(each) }]
        : [];
    })
    .sort((a, b) => a.ratio.low.compare(b.ratio.low));
  const [lowest] = auctions;
  if (!lowest) return undefined;
  const generated = auctions.find(({ isBuilt }) => !isBuilt);
  return {
    model,
    k,
    bound: quantity(theoremBound(model, k)),
    lowest: quantity(lowest.ratio),
    source: lowest.isBuilt ? "built" : "generated",
    agents: lowest.agents,
    finiteBound: quantity(finiteBound(model, k, lowest.agents)),
    lowestGenerated: generated && quantity(generated.ratio),
    instances: auctions.length,
  };
}
