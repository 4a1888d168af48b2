import { isIid } from "../../domain/models/all.js";
import { objectiveNamed } from "../../domain/objectives/all.js";
import type { Loaded } from "../../formats/load.js";
import { InputError, quote } from "../../input/errors.js";
import { whyImpossible, whyInstanceOutside, whySystemOutside } from "../../search/restrictions.js";
import type { HuntCase, HuntSpace } from "./space.js";

/** Refuses a case that no instance can meet. */
export function requirePossible(
  space: HuntSpace,
  cases: readonly HuntCase[],
  fixed?: Loaded,
): void {
  const { family, model, algorithm, objective, restrictions } = space;
  if (fixed && fixed.instance.family !== family.name)
    throw new InputError(`${fixed.name}: ${otherFamily(fixed, space)}`);
  if (restrictions.families && !restrictions.families.includes(family.name))
    throw new InputError(
      `${algorithm.name} is for the family ${restrictions.families.join(" or ")}, and the hunt is in ${family.name}`,
    );
  if ((restrictions.bipartite || restrictions.simpleGraph) && !space.hasBundles())
    throw new InputError(
      `--bipartite and --simple-graph are for bundles of items, which the family ${family.name} does not have`,
    );
  for (const { k, m } of cases) {
    if (objectiveNamed(objective).awards && isIid(model) && m > 1)
      throw new InputError(
        `the objective ${quote(objective!)} needs one optimal assignment, and in ${model} the agents are alike`,
      );
    const scope = space.searchOptions(k, m);
    const reason = whyImpossible(scope);
    if (reason) throw new InputError(`the restrictions cannot be met: ${reason}`);
    const ofSystem = fixed && whySystemOutside(scope, fixed.instance);
    if (ofSystem) throw new InputError(`${fixed.name}: ${ofSystem}`);
  }
}

/** Refuses an instance from which no case can start. */
export function requireStart(space: HuntSpace, cases: readonly HuntCase[], start: Loaded): void {
  const { instance, name } = start;
  if (instance.family !== space.family.name)
    throw new InputError(`${name}: ${otherFamily(start, space)}`);
  const ofItsSize = cases.filter(({ m }) => m === instance.agents.length);
  const reasons = (ofItsSize.length > 0 ? ofItsSize : cases).map(({ k, m }) =>
    whyInstanceOutside(space.searchOptions(k, m), instance),
  );
  if (reasons.every(Boolean)) throw new InputError(`${name}: ${reasons.at(-1)!}`);
  space.toProblem(instance);
}

function otherFamily({ instance }: Loaded, { family }: HuntSpace): string {
  return `it is of the family ${instance.family}, and the hunt is in ${family.name}`;
}
