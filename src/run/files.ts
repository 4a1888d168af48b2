import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, systemCause } from "../input/errors.js";

/** Writes beside the target and renames, so that no reader ever sees half a file. Gives the path. */
export function writeAtomically(path: string, text: string): string {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, path);
    return path;
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new InputError(`${path}: cannot be written: ${systemCause(error)}`);
  }
}

/** Saves under a name made from the content, so that nothing different is ever overwritten. */
export function saveDistinct(directory: string, stem: string, text: string): string {
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 10);
  for (let copy = 1; ; copy++) {
    const path = join(directory, `${stem}-${digest}${copy > 1 ? `-${copy}` : ""}.json`);
    if (!existsSync(path)) writeAtomically(path, text);
    if (readFileSync(path, "utf8") === text) return path;
  }
}
