import { readFileSync, realpathSync, statSync } from "node:fs";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { InputError, systemCause } from "../input/errors.js";
import { stopwatch } from "../run/deadline.js";
import {
  awaitUserCode,
  blame,
  callUserCode,
  expectUserCode,
  watched,
  type UserCall,
} from "../run/user-code.js";
import { TopLevelAwait } from "./compile.js";
import { ModuleGraph } from "./module-graph.js";
import { importProvided, importUsualModules, NotYetImported } from "./provided-modules.js";
import { trialLoad } from "./trial-load.js";

/** A file's top level may take this long, with its compilation. */
const SECONDS_TO_LOAD = 8;

/**
 * The default export of a TypeScript or JavaScript file, from any folder and with no build step.
 * Each call evaluates the file, and the user's files that it imports, afresh.
 */
export async function loadDefault(file: string): Promise<unknown> {
  const { path, source } = readUserFile(file);
  await importUsualModules();
  expectUserCode();
  const call = { origin: file, describe: () => "loading it" };
  const exported = (await loadExports(call, path, source)) as
    { default?: unknown; __esModule?: boolean } | undefined;
  const found = exported?.default ?? (exported?.__esModule ? undefined : exported);
  if (found === undefined || found === null)
    throw new InputError(`${file}: it has no default export`);
  return found instanceof Promise ? awaitUserCode(call, SECONDS_TO_LOAD, () => found) : found;
}

function readUserFile(file: string): { path: string; source: string } {
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a file");
    return { path: realpathSync(file), source: readFileSync(file, "utf8") };
  } catch (error) {
    throw new InputError(`${file}: cannot be read: ${systemCause(error)}`);
  }
}

/** Synchronously where the files allow it, since a loop can then be stopped without a trial. */
async function loadExports(call: UserCall, path: string, source: string): Promise<unknown> {
  // Threads inherit environment data, so the workers of a run do not repeat the trial.
  const passedTrial = `prophet-check passed trial: ${path}`;
  while (getEnvironmentData(passedTrial) !== source) {
    const outcome = watched(SECONDS_TO_LOAD, () => callUserCode(call, () => tryRequire(path)));
    if (outcome instanceof NotYetImported) {
      await awaitUserCode(call, SECONDS_TO_LOAD, () => importProvided(outcome.id));
    } else if (outcome instanceof TopLevelAwait) {
      const fault = await trialLoad(path, SECONDS_TO_LOAD);
      if (fault) blame(call, fault);
      setEnvironmentData(passedTrial, source);
    } else {
      return outcome;
    }
  }
  return awaitUserCode(call, SECONDS_TO_LOAD, () => new ModuleGraph().import(path));
}

/** The file's exports, or what stands in the way of a synchronous load. */
function tryRequire(path: string): unknown {
  try {
    return new ModuleGraph().require(path);
  } catch (error) {
    if (error instanceof TopLevelAwait || error instanceof NotYetImported) return error;
    throw error;
  }
}

const FRESH = { copies: 16, seconds: 1 };

/** The file's algorithm several times over, each with a state of its own that no run has touched. */
export async function freshCopies(file: string): Promise<unknown[]> {
  const copies: unknown[] = [];
  const elapsed = stopwatch();
  while (copies.length < FRESH.copies && elapsed() < FRESH.seconds)
    copies.push(await loadDefault(file));
  return copies;
}
