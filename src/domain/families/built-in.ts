import { explicitFamily } from "./explicit/family.js";
import { readerOf, type Family } from "./family.js";
import { framedFamily } from "./framed/family.js";
import { gammoidFamily } from "./gammoid/family.js";
import { graphicFamily } from "./graphic/family.js";
import { hypergraphFamily } from "./hypergraph/family.js";
import { laminarFamily } from "./laminar/family.js";
import { matchoidFamily } from "./matchoid/family.js";
import { matchingMatroidFamily, packingFamily } from "./packing/family.js";
import { partitionFamily } from "./partition/family.js";
import { sparseFamily } from "./sparse/family.js";
import { transversalFamily } from "./transversal/family.js";
import { uniformFamily } from "./uniform/family.js";

export const FAMILIES: readonly Family[] = [
  hypergraphFamily,
  partitionFamily,
  graphicFamily,
  transversalFamily,
  uniformFamily,
  matchingMatroidFamily,
  sparseFamily,
  framedFamily,
  gammoidFamily,
  packingFamily,
  explicitFamily,
  matchoidFamily((system) => readerOf(FAMILIES)(system)),
  laminarFamily,
];
