import type { Notes } from "./notes.js";

/** One name for several. A part that holds the separator is quoted, so no two lists share a name. */
export function joinNames(parts: readonly string[], separator: string): string {
  const written = (part: string): string =>
    part.includes(separator) || part.includes('"') ? JSON.stringify(part) : part;
  return parts.length === 2
    ? written(parts[0]!) + separator + written(parts[1]!)
    : parts.map(written).join(separator);
}

/** A name without invisible differences: in NFC, with single spaces and no zero-width ones. */
export function tidyName(text: string): string {
  if (/^[!-~]+(?: [!-~]+)*$/.test(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Gives the first spelling of each name, whatever its letter case, and warns of any other. */
export function firstSpelling(
  notes: Notes,
  warning = "taken for an earlier name that differs only in letter case",
): (name: string, line: number, written?: string) => string {
  const first = new Map<string, string>();
  return (name, line, written = name) => {
    const key = name.toLowerCase();
    const known = first.get(key);
    if (known === undefined) first.set(key, name);
    else if (known !== name) notes.add(warning, { text: written, line });
    return known ?? name;
  };
}
