import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, PlacedError, systemCause } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { unpack } from "./compressed.js";

/** A file's text, with line ends as "\n". */
export interface TextFile {
  readonly name: string;
  readonly text: string;
  /** Says what was assumed while reading, where that could surprise. */
  readonly warn: (message: string) => void;
}

export function failAt({ name }: TextFile, line: number, cause: string, column?: number): never {
  throw new PlacedError(`${name}:${line}${column ? `:${column}` : ""}: ${cause}`);
}

export function failAtOffset(file: TextFile, offset: number, cause: string): never {
  const start = offset === 0 ? -1 : file.text.lastIndexOf("\n", offset - 1);
  return failAt(file, lineAt(file.text, offset), cause, offset - start);
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text.charCodeAt(at) === 10) line++;
  return line;
}

/** Piece by piece, since one `replace` with millions of matches takes gigabytes. */
function withUnixLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  const pieces: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + (1 << 16);
    if (text[end - 1] === "\r" && text[end] === "\n") end++;
    pieces.push(text.slice(start, end).split(/\r\n?/).join("\n"));
  }
  return pieces.join("");
}

export function readSource(name: string, warn: (message: string) => void): TextFile {
  const inFile = (message: string): void => warn(`${name}: ${message}`);
  const bytes = unpack(readBytes(name), name);
  const text = withUnixLineEnds(decode(bytes, name, inFile))
    // A repeated byte-order mark, and the end-of-file character of DOS.
    .replace(/^\ufeff+/, "")
    .replace(/\cZ\n?$/, "");
  if (text.trim() === "") throw new InputError(`${name}: the file is empty`);
  if (text.includes("\0")) throw new InputError(`${name}: this is not a text file`);
  return { name, text, warn: inFile };
}

/** Reads in pieces, so that the limit also holds for a pipe or a device. */
function readBytes(name: string): Buffer {
  const pieces: Buffer[] = [];
  const piece = Buffer.allocUnsafe(1 << 16);
  let size = 0;
  let descriptor = -1;
  try {
    descriptor = openSync(name, "r");
    while (size <= LIMITS.fileBytes) {
      const read = readSync(descriptor, piece);
      if (read === 0) break;
      pieces.push(Buffer.from(piece.subarray(0, read)));
      size += read;
    }
  } catch (error) {
    throw new InputError(`${name}: cannot be read: ${systemCause(error)}`);
  } finally {
    if (descriptor >= 0) closeSync(descriptor);
  }
  if (size > LIMITS.fileBytes)
    throw new InputError(`${name}: the file is past the limit of ${LIMITS.fileBytes >> 20} MiB`);
  return Buffer.concat(pieces);
}

function decode(bytes: Buffer, name: string, warn: (message: string) => void): string {
  const encoding = unicodeEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
    // Valid UTF-8 beside the bad bytes means damage or another script, and not Windows-1252.
    if (encoding !== "utf-8" || bytes.includes(0) || /[\u0080-\ufffc]/.test(lenient)) {
      const line = lineAt(lenient, lenient.indexOf("\ufffd"));
      throw new InputError(`${name}:${line}: this is not valid text; save it as UTF-8`);
    }
    warn("not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
    // Node's own decoder reads Windows-1252 as Latin-1 in some releases.
    const iconv = createRequire(import.meta.url)("iconv-lite") as {
      decode(bytes: Buffer, encoding: string): string;
    };
    return iconv.decode(bytes, "windows-1252");
  }
}

/** By the byte-order mark, or by the zero byte that UTF-16 puts beside a first ASCII character. */
function unicodeEncoding([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
