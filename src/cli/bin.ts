#!/usr/bin/env node
import { main } from "./main.js";

// A closed pipe, as after `| head`, is the reader's choice and no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(4);
});

process.exitCode = await main(process.argv.slice(2), process);
