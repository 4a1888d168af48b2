/** The ways to read a graph or a matrix, which `--as` chooses from. */
export const READINGS = ["graphic", "matching", "sparse"] as const;

export type Reading = (typeof READINGS)[number];
