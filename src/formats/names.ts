import type { Notes } from "./notes.js";

/** One name for several. A part that holds the joint is quoted, so no two lists share a name. */
export function joinNames(parts: readonly string[], joint: string): string {
  const written = (part: string): string =>
    part.includes(joint) || part.includes('"') ? JSON.stringify(part) : part;
  return parts.length === 2
    ? written(parts[0]!) + joint + written(parts[1]!)
    : parts.map(written).join(joint);
}

/** A name as it looks in a cell: what cannot be seen there makes no difference. */
export function tidyName(text: string): string {
  if (/^[!-~]+(?: [!-~]+)*$/.test(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Gives the first spelling of each name, whatever its letter case, as a spreadsheet's look-up does. */
export function firstSpelling(notes: Notes): (text: string, line: number) => string {
  const first = new Map<string, string>();
  return (text, line) => {
    const key = text.toLowerCase();
    const known = first.get(key);
    if (known === undefined) first.set(key, text);
    else if (known !== text)
      notes.add("taken for an earlier name that differs only in letter case", { text, line });
    return known ?? text;
  };
}
