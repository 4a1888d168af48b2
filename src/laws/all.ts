import { templateFeasible, templateRatio } from "./algorithm-laws.js";
import { domain, sameElement } from "./certifier-laws.js";
import { directed } from "./directed-law.js";
import { evaluator } from "./evaluator-law.js";
import { independent } from "./independence-law.js";
import type { Law } from "./law.js";
import { orderInvariant } from "./order-law.js";
import { relaxationBounds } from "./relaxation-law.js";
import { approximation, blocking } from "./sampler-laws.js";
import { downwardClosed, exchange } from "./system-laws.js";

export const LAWS: readonly Law[] = [
  downwardClosed,
  exchange,
  domain,
  sameElement,
  independent,
  directed,
  relaxationBounds,
  approximation,
  blocking,
  orderInvariant,
  templateFeasible,
  evaluator,
  templateRatio,
];
