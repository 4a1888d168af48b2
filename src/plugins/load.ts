import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Jiti from "jiti";
import { InputError, systemCause } from "../input/errors.js";
import { callForeign, expectForeignCode, watched } from "../input/foreign.js";

/** A file's top level may take this long, with its compilation. */
const SECONDS_TO_LOAD = 8;

/** The default export of a TypeScript or JavaScript file, from any folder and with no build step. */
export async function loadDefault(file: string): Promise<unknown> {
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a file");
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${systemCause(error)}`);
  }
  // The file may lie outside any project, so it is handed the two packages that it may import.
  const virtualModules = {
    "prophet-check": await import("./index.js"),
    "fast-check": await import("fast-check"),
  };
  const { createJiti } = createRequire(import.meta.url)("jiti") as typeof Jiti;
  const jiti = createJiti(import.meta.url, {
    interopDefault: false,
    moduleCache: false,
    fsCache: false,
    virtualModules,
  });
  expectForeignCode();
  // Loading is synchronous so that a loop at the top level can be stopped.
  const exported = watched(SECONDS_TO_LOAD, () =>
    callForeign({ origin: file, describe: () => "loading it" }, (): unknown => jiti(resolve(file))),
  ) as { default?: unknown; __esModule?: boolean } | undefined;
  const found = exported?.default ?? (exported?.__esModule ? undefined : exported);
  if (found === undefined || found === null)
    throw new InputError(`${file}: it has no default export`);
  return found;
}
