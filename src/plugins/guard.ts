import { blame, callUserCode, type Origin, type UserCall } from "./calls.js";
import { showValue } from "./values.js";

/** Every call is repeated at first, and one in this many later. */
const REPEAT_EVERY = 16;
const REPEAT_ALL_UP_TO = 200;

/**
 * Guards a function that must answer true or false from its arguments alone. Some calls are put
 * again, at once and later, since a function that changes its answer would make any verdict luck.
 */
export function guardPredicate<Args extends unknown[]>(
  origin: Origin,
  ask: (...args: Args) => unknown,
  describe: (...args: Args) => string,
): (...args: Args) => boolean {
  const callWith = (args: Args): UserCall => ({ origin, describe: () => describe(...args) });
  const answer = (args: Args): boolean => {
    const call = callWith(args);
    const result = callUserCode(call, () => ask(...args));
    return typeof result === "boolean"
      ? result
      : blame(call, `returned ${showValue(result)}, not true or false`);
  };
  const confirm = ({ args, result }: { args: Args; result: boolean }): void => {
    if (answer(args) !== result)
      blame(callWith(args), `is flaky: it returned ${result}, and later ${!result}`);
  };
  let calls = 0;
  let earlier: { args: Args; result: boolean } | undefined;
  return (...args) => {
    const result = answer(args);
    if (++calls <= REPEAT_ALL_UP_TO || calls % REPEAT_EVERY === 0) {
      if (earlier) confirm(earlier);
      confirm((earlier = { args, result }));
    }
    return result;
  };
}

/** Calls a factory of the user's, which must give an object. */
export function callForObject(call: UserCall, make: () => unknown): Record<string, unknown> {
  const result = callUserCode(call, make);
  if (typeof result === "object" && result !== null) return result as Record<string, unknown>;
  return blame(call, `returned ${showValue(result)}, not an object`);
}

export function requireMethod(
  call: UserCall,
  owner: Record<string, unknown>,
  name: string,
): (...args: unknown[]) => unknown {
  const found = owner[name];
  if (typeof found === "function") return (found as (...args: unknown[]) => unknown).bind(owner);
  return blame(call, `gave ${showValue(found)} for ${name}, not a function`);
}

/** Calls a function of the user's that must give a list, and reads all of it under guard. */
export function callForList(call: UserCall, make: () => unknown): unknown[] {
  const result = callUserCode(call, make);
  return Array.isArray(result) ? result : blame(call, `returned ${showValue(result)}, not a list`);
}
