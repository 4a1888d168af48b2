import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { main } from "../dist/cli/main.js";
import { LONG, manualClock } from "./support/clock.js";
import {
  cli,
  cliJson,
  fileWith,
  readJson,
  reference,
  scratch,
  withoutTimings,
} from "./support/harness.js";

const ESCAPE = "\u001b";

describe("a refuted claim", () => {
  test("exits 1 with a witness, and the saved counterexample repeats", async () => {
    const out = scratch();
    const { code, checks } = await cliJson(
      "verify",
      reference("graphic-1"),
      "--k",
      1,
      "--out",
      out,
    );
    const refuted = checks.filter(({ verdict }) => verdict === "refuted");
    expect([code, refuted.map(({ law }) => law)]).toEqual([
      1,
      ["certifier.directed", "sampler.blocking", "template.ratio"],
    ]);
    expect(refuted[0]).toMatchObject({ measured: { exact: "2" }, claimed: { exact: "1" } });
    for (const { saved, counterexample } of refuted) {
      expect(readJson(saved)).toEqual(counterexample);
      expect(await cliJson("replay", saved)).toMatchObject({
        code: 1,
        checks: [{ counterexample: { witness: counterexample.witness } }],
      });
      expect(await cliJson("replay", saved, "--k", 2)).toMatchObject({ code: 0 });
    }
    const { stdout } = await cli("verify", reference("graphic-1"), "--k", 1, "--out", out);
    expect(stdout).toContain("({e3}, e3) is blocked by 2 elements of one set, more than k = 1");
    expect(stdout).toContain(`prophet-check replay ${refuted[0].saved}`);
  });

  test("is still reported where it cannot be saved", async () => {
    const { code, stderr } = await cli(
      "verify",
      reference("graphic-1"),
      "--k",
      1,
      "--out",
      fileWith("a file"),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining("cannot be written")]);
  });
});

test.each([
  [[]],
  [["frobnicate"]],
  [["verify", "--family", "tree"]],
  [["verify", "--k", "0"]],
  [["verify", reference("triangle"), "--family", "graphic"]],
  [["verify", reference("triangle"), "--certifier", "graphic"]],
  [["ratio", reference("triangle")]],
  [["ratio", reference("triangle"), "--model", "prophet"]],
  [["ratio", reference("triangle"), "--model", "iid", "--alpha", "2"]],
  [["ratio", reference("triangle"), "--model", "iid", "--bound", "half"]],
  [["ratio", reference("triangle"), "--model", "iid", "--method", "exact", "--trials", "5"]],
  [["replay", reference("triangle")]],
])("bad usage exits 2: %j", async (args) => {
  const { code, stdout, stderr } = await cli(...args);
  expect([code, stdout, stderr.length > 0, /\n\s+at /.test(stderr)]).toEqual([2, "", true, false]);
});

test("a failure of the tool exits 4", async () => {
  const broken = {
    write: () => {
      throw new TypeError("broken");
    },
  };
  expect(
    await main(["opt", reference("triangle")], { stdout: broken, stderr: { write() {} }, env: {} }),
  ).toBe(4);
});

test("an interval that straddles the bound exits 3", async () => {
  const { code, stdout } = await cli(
    "ratio",
    reference("jackpot"),
    "--model",
    "prophet-secretary",
    "--trials",
    100,
  );
  expect([code, stdout]).toEqual([3, expect.stringContaining("100 trials")]);
});

test.each(["verify", "ratio", "opt", "replay", "init"])(
  "%s --help has examples",
  async (command) => {
    expect((await cli(command, "--help")).stdout).toContain(
      `Examples:\n  prophet-check ${command}`,
    );
  },
);

test("one seed gives one document", async () => {
  const flags = ["--family", "hypergraph", "--cases", 10, "--seed", "x", "--out", scratch()];
  const run = async () => withoutTimings(await cliJson("verify", ...flags));
  expect(await run()).toEqual(await run());
});

test("opt gives the expectation for random agents, summed or sampled", async () => {
  expect(await cliJson("opt", reference("jackpot"))).toMatchObject({
    opt: { exact: "1000000999999/1000000" },
    assignment: null,
  });
  // No two are alike, so there are 2^20 profiles. None bids with chance 20/21 · … · 39/40 = 1/2.
  const agents = Array.from({ length: 20 }, (_, i) => ({
    outcomes: [
      { p: `1/${i + 21}`, weights: { x: 1 } },
      { p: `${i + 20}/${i + 21}`, weights: {} },
    ],
  }));
  const system = { type: "partition", parts: [["x"]] };
  const { opt } = await cliJson("opt", fileWith({ system, agents }));
  expect([opt.low < 0.5, opt.high > 0.5, opt.high - opt.low < 0.1]).toEqual([true, true, true]);
});

describe("the terminal", () => {
  test("shows a user's names as text, in aligned columns", async () => {
    const names = [`${ESCAPE}[31mred\nline`, "日本語"];
    const agents = names.map((name, i) => ({ name, weights: { [`e${i}`]: 1 } }));
    const { stdout } = await cli(
      "opt",
      fileWith({ system: { type: "partition", parts: [["e0"], ["e1"]] }, agents }),
    );
    expect(stdout).toContain("\\u001b[31mred\\u000aline");
    const [first, second] = stdout
      .trimEnd()
      .split("\n")
      .slice(-2)
      .map((line) => stringWidth(line));
    expect(first).toBe(second);
  });

  test.each([true, false])("has colour and a progress bar where isTTY is %s", async (isTTY) => {
    const seen = { stdout: "", stderr: "" };
    const stream = (name) => ({ isTTY, columns: 80, write: (text) => (seen[name] += text) });
    await main(["verify", reference("triangle"), "--out", scratch()], {
      stdout: stream("stdout"),
      stderr: stream("stderr"),
      env: {},
    });
    expect([seen.stdout.includes(`${ESCAPE}[32mproved`), seen.stderr.includes("%")]).toEqual([
      isTTY,
      isTTY,
    ]);
  });
});

test("a budget that ends before the trials or the exact value is inconclusive, with a document", async () => {
  const run = (...flags) => cliJson("ratio", reference("graphic-1"), "--model", "iid", ...flags);
  const clock = manualClock(() => LONG / 200);
  expect(await run("--trials", 1e11, "--time", LONG)).toMatchObject({
    code: 3,
    verdict: "inconclusive",
  });
  clock.restore();
  expect(await run("--method", "exact", "--time", 1e-9)).toMatchObject({
    code: 3,
    verdict: "inconclusive",
  });
});
