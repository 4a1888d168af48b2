import type { Fc } from "../domain/generators/pieces.js";

/** Stands in for `process.exit`, since an exit with code 0 would read as a pass. */
function refuseExit(): never {
  throw new Error("it called process.exit");
}

let forbidders = 0;
let realExit: PropertyDescriptor;

/** Takes `process.exit` away, and gives the function that puts it back. Such spans may overlap. */
export function forbidExit(): () => void {
  if (forbidders++ === 0) realExit = Object.getOwnPropertyDescriptor(process, "exit")!;
  process.exit = refuseExit;
  return () => {
    if (--forbidders === 0) Object.defineProperty(process, "exit", realExit);
  };
}

/** By default fast-check keeps a list to some ten items whatever its `maxLength`, which would defeat `size`. */
export function withFullLengths<T>(fc: Fc, work: () => T): T {
  const usual = fc.readConfigureGlobal();
  fc.configureGlobal({ ...usual, defaultSizeToMaxWhenMaxSpecified: true });
  try {
    return work();
  } finally {
    fc.configureGlobal(usual);
  }
}

/** Gives the function that undoes all of the above. The engine's timeout skips their `finally` blocks. */
export function guardGlobals(fc: Fc | undefined): () => void {
  const allowExit = forbidExit();
  const { random } = Math;
  const settings = fc?.readConfigureGlobal();
  return () => {
    allowExit();
    Math.random = random;
    fc?.configureGlobal(settings!);
  };
}
