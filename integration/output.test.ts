import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { LONG } from "../properties/support/clock.js";
import { fileWith, reference, scratch } from "../properties/support/harness.js";
import { BIN } from "../properties/support/process.js";
import { randomAuction } from "../properties/support/random-instances.js";

const convert = () => [
  BIN,
  "convert",
  fileWith(randomAuction(1, { agents: 90, items: 25, prices: 3 })),
];

test.skipIf(!existsSync("/dev/full")).each([
  ["a full device", '"$@" > /dev/full', "no space left"],
  ["a file that takes only a part", 'ulimit -f 1; "$@" > cut.json', "file too large"],
])("printing to %s is an error", (_, line, cause) => {
  const args = ["-c", line, "bash", process.execPath, ...convert()];
  // The limit on files would also cut short the coverage that the process leaves.
  const env = { ...process.env, NODE_V8_COVERAGE: "" };
  expect(spawnSync("bash", args, { cwd: scratch(), env, encoding: "utf8" })).toMatchObject({
    status: 4,
    stderr: expect.stringContaining(`error: standard output cannot be written: ${cause}`),
  });
});

test("printing to a closed pipe is an error", async () => {
  const child = spawn(process.execPath, convert());
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect([code, stderr]).toEqual([4, expect.stringContaining("the pipe was closed")]);
});

test("the bin prints one JSON document and sets the exit code", () => {
  const args = [
    BIN,
    "ratio",
    reference("triangle"),
    "--model",
    "iid",
    "--bound",
    "0.9",
    "--json",
    "--time",
    String(LONG),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([status, stderr, JSON.parse(stdout).ratio.exact]).toEqual([1, "", "8018/10935"]);
});
