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
  k: 1_000_000,
} as const;

export function showCount(count: number): string {
  return Math.round(count)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ",");
}
