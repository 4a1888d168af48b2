import { readExplicit } from "./explicit/read.js";
import type { FamilyReader } from "./family.js";
import { readFramed } from "./framed/read.js";
import { readGammoid } from "./gammoid/read.js";
import { readGraphic } from "./graphic/read.js";
import { readHypergraph } from "./hypergraph/read.js";
import { readLaminar } from "./laminar/read.js";
import { readMatchoid } from "./matchoid/read.js";
import { readMatchingMatroid, readPacking } from "./packing/read.js";
import { readPartition } from "./partition/read.js";
import { readSparse } from "./sparse/read.js";
import { readTransversal } from "./transversal/read.js";
import { readUniform } from "./uniform/read.js";

/** The file forms alone, so that reading an instance loads no generator or diagram. */
export const READERS: readonly FamilyReader[] = [
  { name: "hypergraph", read: readHypergraph },
  { name: "partition", read: readPartition },
  { name: "graphic", read: readGraphic },
  { name: "transversal", read: readTransversal },
  { name: "uniform", read: readUniform },
  { name: "matching-matroid", read: readMatchingMatroid },
  { name: "sparse", read: readSparse },
  { name: "framed", read: readFramed },
  { name: "gammoid", read: readGammoid },
  { name: "packing", read: readPacking },
  { name: "explicit", read: readExplicit },
  { name: "matchoid", read: readMatchoid },
  { name: "laminar", read: readLaminar },
];
