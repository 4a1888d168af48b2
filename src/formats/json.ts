import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { FieldError, InputError, PlacedError, quote, type Path } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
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
export function parseJson(source: Source): unknown {
  const { text } = source;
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
      open.at(-1)!.add(key);
    },
    onLiteralValue(value, offset, length) {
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
    const tree =
      error instanceof FieldError && /^\s*[{[]/.test(source.text) && jsonc.parseTree(source.text);
    if (!tree) throw new PlacedError(`${source.name}: ${error.message}`);
    // A missing field has no place of its own, so it is reported at what should hold it.
    let node = tree;
    for (const step of [...within, ...error.path]) {
      const child = jsonc.findNodeAtLocation(node, [step]);
      if (!child) break;
      node = child;
    }
    return failAtOffset(
      source,
      (node.parent?.type === "property" ? node.parent : node).offset,
      error.message,
    );
  }
}
