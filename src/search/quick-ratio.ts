import { capacityOf, FlatAgents, groupsIn, topWeight } from "../domain/doubles/flat-agents.js";
import type { Instance } from "../domain/families/instance.js";
import { ifItFits } from "../run/too-large.js";
import type { SearchOptions } from "./options.js";
import { systemTable } from "./ground-set.js";
import { Scorer } from "./scorer.js";

/** An instance's ratio in doubles. Undefined where there is no such evaluator, ties could mislead it, or the instance is too large. */
export function quickRatio(
  { model, inDoubles, hasJumps }: SearchOptions,
  instance: Instance,
): number | undefined {
  const table = inDoubles && !hasJumps && ifItFits(() => systemTable(instance.system));
  if (!table) return undefined;
  const groups = groupsIn(model, instance.agents);
  const agents = new FlatAgents(capacityOf(groups)).load(
    groups,
    (element) => element,
    topWeight(groups),
  );
  const scorer = new Scorer(table, agents.capacity, inDoubles(model));
  return scorer.prepare(agents) ? scorer.ratio(agents) : undefined;
}
