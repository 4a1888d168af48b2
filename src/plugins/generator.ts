import type * as FastCheck from "fast-check";
import { MOST_ELEMENTS, type Arbitrary, type Fc } from "../domain/generators/pieces.js";
import { isObject, type JsonObject } from "../input/field.js";
import { blame, callUserCode, type Origin, type UserCall } from "./calls.js";
import { withFullLengths } from "./globals.js";
import { showValue } from "./values.js";

/** A generated system as it would be after a trip through a file, so that it can be saved whole. */
export function asSaved(call: UserCall, value: unknown): JsonObject {
  const isJson = (part: unknown): boolean => {
    if (Array.isArray(part)) return part.every((item) => item !== undefined && isJson(item));
    if (isObject(part))
      return (
        Object.prototype.toString.call(part) === "[object Object]" &&
        Object.values(part).every(isJson)
      );
    return (
      part === undefined ||
      part === null ||
      ["string", "boolean"].includes(typeof part) ||
      Number.isFinite(part)
    );
  };
  if (!isObject(value) || !callUserCode(call, () => isJson(value)))
    blame(call, `gave ${showValue(value)}, not an object of JSON data`);
  return JSON.parse(JSON.stringify(value)) as JsonObject;
}

/** The user's arbitrary, with its generation and its shrinking under guard. */
export function adoptGenerator(
  origin: Origin,
  generate: (fc: Fc, size: number) => unknown,
  fc: Fc,
  size: number,
): Arbitrary<JsonObject> {
  const atSize = <T>(work: () => T): T =>
    size <= MOST_ELEMENTS ? work() : withFullLengths(fc, work);
  const creating = { origin, describe: () => "generate(fc)" };
  const own = callUserCode(creating, () => atSize(() => generate(fc, size))) as
    Partial<Arbitrary<unknown>> | undefined;
  if (typeof own?.generate !== "function")
    blame(creating, `returned ${showValue(own)}, not a fast-check arbitrary`);
  const arbitrary = own as Arbitrary<unknown>;
  const drawing = { origin, describe: () => "the generator (does a filter discard everything?)" };

  class Guarded extends fc.Arbitrary<unknown> {
    generate(random: FastCheck.Random, bias: number | undefined): FastCheck.Value<unknown> {
      return callUserCode(drawing, () => atSize(() => arbitrary.generate(random, bias)));
    }
    canShrinkWithoutContext(_value: unknown): _value is unknown {
      return false;
    }
    shrink(value: unknown, context: unknown): FastCheck.Stream<FastCheck.Value<unknown>> {
      const smaller = callUserCode(drawing, () => arbitrary.shrink(value, context));
      const guarded = function* (): Generator<FastCheck.Value<unknown>> {
        for (let next; !(next = callUserCode(drawing, () => smaller.next())).done;)
          yield next.value;
      };
      return new fc.Stream(guarded());
    }
  }
  return new Guarded().map((value) => asSaved({ origin, describe: () => "the generator" }, value));
}
