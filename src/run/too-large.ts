/** Unwinds an exact computation that would pass its stated size. */
export class TooLarge extends Error {}

/** The value of an exact computation, or undefined where it is too large. */
export function ifItFits<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
