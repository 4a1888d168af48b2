import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** These cannot change a result, so runs that differ only in them are the same run. */
const INCIDENTAL = new Set([
  "time",
  "workers",
  "out",
  "json",
  "shard",
  "resume",
  "signal",
  "onRead",
  "onWarning",
  "onProgress",
]);
const FILES = new Set(["plugin", "algorithm", "certifier", "from"]);

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 24);
}

/** Names a run by its command, its input, its flags, its files' contents and this release. */
export function runId(command: string, input: unknown, options: object): string {
  const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
  const flags = Object.entries(options)
    .filter(([name, value]) => !INCIDENTAL.has(name) && value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, value]: [string, unknown]) => {
      const isFile = FILES.has(name) && typeof value === "string" && existsSync(value);
      return [name, isFile ? readFileSync(value, "base64") : value];
    });
  return digestOf([version, command, input, flags]);
}
