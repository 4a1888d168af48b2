import { Field } from "../input/field.js";
import { parseJson, withLocation } from "./json.js";
import { readSource, type TextFile } from "./text.js";

export const RESULT_VERSION = 1;

/** A command's saved JSON. Only its version is checked here. */
interface ResultFile {
  readonly source: TextFile;
  readonly root: Field;
  readonly command: string;
}

export function readResult(file: string, warn: (message: string) => void): ResultFile {
  const source = readSource(file, warn);
  const root = new Field(parseJson(source));
  return withLocation(source, () => {
    root.version("result", RESULT_VERSION);
    if (!root.get("command").isPresent) root.fail("this is not the --json output of a command");
    return { source, root, command: root.get("command").text() };
  });
}
