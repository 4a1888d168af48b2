import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { FieldError, InputError, PlacedError, quote, type Path } from "../input/errors.js";
import { LIMITS, showCount } from "../input/limits.js";
import { digitsAdded } from "../input/numbers.js";
import { checkJsonSize } from "./json-size.js";
import { failAtOffset, type Source } from "./text.js";

// The package's ES module build does not load in Node.
const jsonc = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: "this is not a JSON value; names need double quotes, and numbers must be finite",
  InvalidCommentToken: "JSON has no comments",
  PropertyNameExpected: "expected a name in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfString: "the string is not closed",
};

/** Strict JSON. It also refuses what `JSON.parse` would lose in silence: repeated keys and underflow. */
export function parseJson(source: Source, mostValues: number = LIMITS.values): unknown {
  checkJsonSize(source, mostValues);
  const { text } = source;
  let digits = 0;
  const pastLimit = (offset: number, what: string, most: number): never =>
    failAtOffset(source, offset, `${what} are past the limit of ${showCount(most)}`);
  const open: (Set<string> | undefined)[] = [];
  const enter = (offset: number, keys?: Set<string>): void => {
    if (open.push(keys) > LIMITS.nesting)
      failAtOffset(source, offset, `nested past the limit of ${LIMITS.nesting} levels`);
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (offset) => enter(offset, new Set()),
    onArrayBegin: (offset) => enter(offset),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty(key, offset) {
      if (open.at(-1)!.has(key))
        failAtOffset(source, offset, `the key ${quote(key)} appears twice`);
      if (open.at(-1)!.add(key).size > LIMITS.elements)
        pastLimit(offset, "the names in one object", LIMITS.elements);
    },
    onLiteralValue(value, offset, length) {
      if (typeof value === "string" && (digits += digitsAdded(value)) > LIMITS.allDigits)
        pastLimit(offset, "the digits that exponents stand for", LIMITS.allDigits);
      if (value === 0 && /^[^e]*[1-9]/i.test(text.slice(offset, offset + length))) {
        failAtOffset(source, offset, "as a JSON number this would be read as 0; put it in quotes");
      }
    },
    onError(code, offset, length) {
      const name = jsonc.printParseErrorCode(code);
      const isCut =
        open.length > 0 &&
        text.slice(offset + length).trim() === "" &&
        !/^[}\]]/.test(text.slice(offset));
      const cause = SYNTAX_FAULTS[name] ?? name.replace(/\B[A-Z]/g, " $&").toLowerCase();
      failAtOffset(
        source,
        offset,
        isCut ? "the file ends in the middle of its JSON; it may be truncated" : cause,
      );
    },
  };
  jsonc.visit(text, visitor, { disallowComments: true });
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source.name}: ${(error as Error).message}`);
  }
}

/** Runs `read`, and adds the file, the line and the column to what it finds wrong. */
export function locating<T>(source: Source, read: () => T, within: Path = []): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
    if (!(error instanceof FieldError) || !/^\s*(?:\{|\[(?![a-z]))/i.test(source.text))
      throw new PlacedError(`${source.name}: ${error.message}`);
    return failAtOffset(source, offsetOf(source.text, [...within, ...error.path]), error.message);
  }
}

/** One of the format's own words, whatever its letter case and the spaces around it. */
export function foldKey(key: string): string {
  return key.trim().toLowerCase();
}

/**
 * Where a path leads, found without a syntax tree, which takes many times the text's memory.
 * A missing field has no place of its own, so it is reported at what should hold it.
 */
function offsetOf(text: string, path: Path): number {
  const open: { isOnPath: boolean; next?: number }[] = [];
  let [best, isOnPath] = [{ score: -1, offset: 0 }, true];
  const reach = (step: string | number, offset: number): void => {
    const wanted = path[open.length - 1];
    isOnPath =
      open.at(-1)!.isOnPath &&
      (step === wanted || (typeof step === "string" && foldKey(step) === wanted));
    const score = 2 * open.length + Number(step === wanted);
    if (isOnPath && score > best.score) best = { score, offset };
  };
  const value = (offset: number): void => {
    const parent = open.at(-1);
    if (!parent) best = { score: 0, offset };
    else if (parent.next !== undefined) reach(parent.next++, offset);
  };
  const enter = (offset: number, next?: number): void => {
    value(offset);
    open.push({ isOnPath, next });
  };
  jsonc.visit(text, {
    onObjectBegin: (offset) => enter(offset),
    onArrayBegin: (offset) => enter(offset, 0),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: reach,
    onLiteralValue: (_, offset) => value(offset),
  });
  return best.offset;
}
