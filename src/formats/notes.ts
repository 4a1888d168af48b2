import { quote } from "../input/errors.js";
import { showCount } from "../input/limits.js";
import type { Line } from "./lines.js";
import type { TextFile } from "./text.js";

/** What a reader merged, skipped or assumed: one warning for each kind, however often it occurs. */
export class Notes {
  readonly #kinds = new Map<string, { first: Line; count: number }>();

  add(kind: string, first: Line): void {
    const known = this.#kinds.get(kind);
    if (known) known.count++;
    else this.#kinds.set(kind, { first, count: 1 });
  }

  title(line: Line): void {
    this.add("skipped as a title", line);
  }

  emit(file: TextFile): void {
    for (const [kind, { first, count }] of this.#kinds) {
      const more = count > 1 ? ` and ${showCount(count - 1)} more` : "";
      file.warn(`line ${first.line}, ${quote(first.text.trim())}${more}: ${kind}`);
    }
  }
}
