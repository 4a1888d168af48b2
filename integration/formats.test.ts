import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EDGES, fixture, SHEET } from "../properties/support/files.js";
import {
  cli,
  cliJson,
  fileWith,
  readJson,
  reference,
  ROOT,
  scratch,
} from "../properties/support/harness.js";

test("every command takes a graph", async () => {
  const file = fileWith(EDGES, "graph");
  const run = (...args) => cliJson(...args, "--as", "graphic", "--out", scratch());
  expect((await run("opt", file)).opt.value).toBe(3235.5);
  expect((await cliJson("opt", file, "--as", "matching")).opt.value).toBe(2000);
  expect((await run("synth", file)).results).toMatchObject([{ least: true }]);
  for (const args of [
    ["verify", file],
    ["ratio", file, "--model", "iid"],
    ["hunt", "--from", file, "--model", "secretary", "--rounds", 1],
  ])
    expect((await run(...args, "--workers", 1)).code).toBe(0);
});

test("only a table with quotes loads the CSV parser", () => {
  const probe = fileWith(
    `process.on("exit", () => console.error(Object.keys(require.cache).join()));`,
    "probe.cjs",
  );
  const loaded = (file) =>
    spawnSync(process.execPath, [
      "-r",
      probe,
      join(ROOT, "dist/cli/bin.js"),
      "opt",
      file,
    ]).stderr.toString();
  expect(loaded(reference("triangle"))).not.toMatch(/csv-parse|iconv-lite/);
  expect(loaded(fileWith(`${SHEET}"x",a,1`))).toContain("csv-parse");
});

test("long JSON numbers reach threads and saved counterexamples", async () => {
  const file = fixture("big-integers.json");
  const args = ["--model", "iid", "--trials", 3000, "--method", "simulate"];
  const quoted = fileWith(readFileSync(file, "utf8").replace(/\d{16}/g, '"$&"'));
  const inThreads = await cliJson("ratio", file, ...args, "--workers", 2);
  expect(inThreads.ratio).toEqual((await cliJson("ratio", quoted, ...args)).ratio);

  const long = "9007199254740993";
  const parallel = `{"system": {"type": "sparse", "columns": {"a": {"r": ${long}, "s": 1},
      "b": {"r": 1}, "c": {"s": 1}}}}`;
  const { checks } = await cliJson("verify", fileWith(parallel), "--k", 1, "--cases", 20);
  const { saved } = checks.find((check) => check.saved);
  expect(readJson(saved).instance.system.columns.a.r).toBe(long);
  expect((await cli("replay", saved)).code).toBe(1);
});

test("threads take a file's flags, and the line on what was read comes once", async () => {
  const args = ["--as", "matching", "--sides", 2, "--model", "iid", "--trials", 3000];
  const run = await cli(
    "ratio",
    fixture("two-sided.csv"),
    ...args,
    "--workers",
    2,
    "--out",
    scratch(),
  );
  expect([run.code, run.stderr.match(/^read /gm)]).toEqual([0, ["read "]]);
});
