#!/usr/bin/env node
import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { systemCause } from "../input/errors.js";
import { EXIT } from "./console.js";
import { main } from "./main.js";
import { ownProcess } from "./process.js";

const { stdout, stderr, env } = process;
const writeToStream = stdout.write.bind(stdout);
const exit = process.exit.bind(process);

/** Settles once all that was printed is written, with the first failure if there was one. */
let printed: Promise<unknown> = Promise.resolve();

async function write(text: string): Promise<unknown> {
  if (stdout instanceof Socket) return new Promise((resolve) => writeToStream(text, resolve));
  try {
    // Node's stream for a file takes a short write, as on a full disk, for a whole one.
    return writeFileSync(1, text);
  } catch (error) {
    return error;
  }
}

function print(text: string): void {
  printed = printed.then((failure) => failure ?? write(text));
}

// Whatever a plug-in prints goes to standard error, so that the result stays one clean document.
stdout.write = stderr.write.bind(stderr);
// A failure of standard output reaches `write`, and one of standard error cannot be told to anyone.
for (const stream of [stdout, stderr]) stream.on("error", () => undefined);
// Node would exit 1, which means refuted.
process.on("uncaughtException", (error) => {
  const hasUserCode = process.argv.some((word) => /^--(plugin|algorithm)/.test(word));
  const where = hasUserCode ? ", perhaps in a plug-in" : "";
  stderr.write(
    `error: something failed outside the checks${where}: ${JSON.stringify(String(error))}\n`,
  );
  exit(EXIT.toolFailure);
});

const code = await main(process.argv.slice(2), {
  stdout: { isTTY: stdout.isTTY, write: print },
  stderr,
  env,
  ownProcess,
});
const failure = (await printed) as NodeJS.ErrnoException | undefined;
if (failure) {
  const cause = failure.code === "EPIPE" ? "the pipe was closed" : systemCause(failure);
  stderr.write(`error: standard output cannot be written: ${cause}\n`);
}
// A timer that a plug-in left behind must not keep the process alive.
stderr.write("", () => exit(failure ? EXIT.toolFailure : code));
