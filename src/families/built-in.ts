import type { Family } from "./family.js";
import { graphicFamily } from "./graphic.js";
import { hypergraphFamily } from "./hypergraph.js";
import { partitionFamily } from "./partition.js";

export const FAMILIES: readonly Family[] = [hypergraphFamily, partitionFamily, graphicFamily];
