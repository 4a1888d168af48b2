#!/usr/bin/env node
import { main } from "./main.js";

const { stdout, stderr, env } = process;
const [print, exit] = [stdout.write.bind(stdout), process.exit.bind(process)];

// Whatever a plug-in prints goes to standard error, so that the result stays one clean document.
stdout.write = stderr.write.bind(stderr);
// A closed pipe, as after `| head`, is the reader's choice and no failure.
stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || exit(4));
// Node would exit 1, which means refuted.
process.on("uncaughtException", (error) => {
  stderr.write(
    `error: something failed outside the checks, perhaps in a plug-in: ${JSON.stringify(String(error))}\n`,
  );
  exit(4);
});

const code = await main(process.argv.slice(2), {
  stdout: { isTTY: stdout.isTTY, write: print },
  stderr,
  env,
});
// A timer that a plug-in left behind must not keep the process alive.
stderr.write("", () => print("", () => exit(code)));
