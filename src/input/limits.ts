/** Input past these is refused. docs/formats.md states them. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  nesting: 32,
  agents: 100_000,
  elements: 200_000,
  /** The positive weights in one profile. */
  offers: 1_000_000,
  /** The characters of one number, and the size of its exponent. */
  digits: 5_000,
  /** What the exponents of one file add up to: 1e5000 is short to write and long to hold. */
  allDigits: 20_000_000,
  k: 1_000_000,
  /** The characters of a line, or of one JSON value with the space around it. */
  line: 1_000_000,
  /** Of a bid sheet, a CATS file or a graph, without empty ones. */
  rows: 250_000,
  columns: 1_000,
  cells: 4_000_000,
  /** The items of all bids together. */
  entries: 1_000_000,
  matrixEntries: 500_000,
  /** The nonbases of one system, times the square of its rank. */
  nonbasisWork: 20_000_000,
  catalogueLines: 20_000,
  catalogueBases: 500_000,
  /** JSON's lists and objects. */
  containers: 1_000_000,
  instanceValues: 2_500_000,
  /** In other JSON, such as a certifier table. */
  values: 8_000_000,
} as const;

export function showCount(count: number): string {
  return Math.round(count)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ",");
}

export function pluralize(count: number, noun: string): string {
  return `${showCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function pastLimitMessage(what: string, most: number): string {
  return `${what} are past the limit of ${showCount(most)}`;
}
