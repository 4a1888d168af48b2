import { InputError, PlacedError } from "../input/errors.js";

/** The user's code did something that no verdict can rest on. It ends the run. */
export class PluginError extends PlacedError {}

/** The user's code lists too much on this input. It may be right on smaller ones. */
export class PluginLimit extends PluginError {}

/** Starts the message of a fault in the input with `place`, unless it has one. */
export function atPlace<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const lacksPlace = error instanceof InputError && !(error instanceof PlacedError);
    throw lacksPlace ? new PlacedError(`${place}: ${error.message}`) : error;
  }
}
