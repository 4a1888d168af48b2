/** It has a file of its own, so that asking for the name loads no solver. */
export const BEST_ORDINAL = "best-ordinal";
