import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson, fileWith, readJson, ROOT, scratch } from "./support/harness.js";

// Every file here was written or shipped by the release b4ba566, and is never edited.
const released = (path) => join(ROOT, "fixtures/released", path);
const filesIn = (folder) => readdirSync(released(folder)).map((name) => `${folder}/${name}`);
const INSTANCE = released("instance.json");

test("an instance gives the results that it gave", async () => {
  const runs = {
    opt: ["opt", INSTANCE],
    "ratio-exact": ["ratio", INSTANCE, "--model", "secretary"],
    "ratio-simulated": ["ratio", INSTANCE, "--model", "iid", "--trials", 300],
  };
  for (const [name, args] of Object.entries(runs)) {
    const {
      seconds: _seconds,
      subject: _subject,
      ...then
    } = readJson(released(`results/${name}.json`));
    expect(await cliJson(...args)).toMatchObject(then);
  }
});

test("a certifier table still passes", async () => {
  expect((await cli("verify", INSTANCE, "--certifier", released("table.json"))).code).toBe(0);
});

test.each(filesIn("counterexamples"))("%s still refutes its law", async (path) => {
  const { code, checks } = await cliJson("replay", released(path));
  expect([code, checks[0].law]).toEqual([1, readJson(released(path)).law]);
});

test.each([...filesIn("results"), ...filesIn("shards")])("%s renders", async (path) => {
  expect(await cli("report", released(path), "--out", scratch())).toMatchObject({
    code: 0,
    stderr: "",
  });
});

test.each([
  ["verify", { verdict: "supported" }],
  ["hunt", { verdict: "supported", table: [{}, {}] }],
  ["synth", { results: [{ least: true }, { least: true }] }],
  ["ratio", { ratio: readJson(released("results/ratio-simulated.json")).ratio }],
])("shards of %s merge, print and render", async (command, expected) => {
  const shards = [1, 2].map((index) => released(`shards/${command}-${index}.json`));
  const { code, ...merged } = await cliJson("merge", ...shards);
  expect(merged).toMatchObject(expected);
  expect(await cli("merge", ...shards)).toMatchObject({
    code,
    stdout: expect.stringMatching(/\w/),
  });
  expect((await cli("report", fileWith(merged), "--out", scratch())).code).toBe(0);
});

test("the starter's algorithm runs", async () => {
  const [file, algorithm] = ["instance.json", "algorithm.ts"].map((name) =>
    released(`plugins/${name}`),
  );
  const found = await cliJson("ratio", file, "--model", "secretary", "--algorithm", algorithm);
  expect(found.ratio.exact).toBe("233/351");
});
