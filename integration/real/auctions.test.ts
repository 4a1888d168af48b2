import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson, ROOT } from "../../properties/support/harness.js";

const auction = (name) => join(ROOT, "../shared/data/cats", `${name}.txt`);

test.each([
  ["mechlib-easy0000", 10, 2, 4514.844],
  ["mechlib-0000", 21, 23, 1787.8971],
  ["mechlib-hard0000", 93, 49, 8418.8562],
  ["mechlib-hardnodummys0000", 499, 3, 32847.555],
  ["mechlib-wurman2004example", 4, 3, 28],
  ["mechlib-xorbidder", 7, 2, 50],
  ["cs136-3atom-100-100-0000", 100, 3, 15202.288],
  ["cs136-2atom-500-2000-0000", 2000, 2, 199006488],
  ["paths_40", 898, 6, 24.870635],
  ["matching_40", 285, 2, 129.68875],
])("%s has its known optimum", async (name, agents, k, value) => {
  const found = await cliJson("opt", auction(name), "--time", 150);
  expect(found).toMatchObject({ code: 0, agents, k, opt: { value, exact: expect.any(String) } });
  expect(found.lp.value).toBeGreaterThanOrEqual(value);
});

test("the unsolved auction gets a bracket", async () => {
  const { opt, assignment } = await cliJson(
    "opt",
    auction("cs136-arbitrary-100-1000-0000"),
    "--time",
    5,
  );
  expect(opt.exact).toBeUndefined();
  expect(opt.high).toBeGreaterThanOrEqual(7611.6618);
  expect(assignment.reduce((sum, { weight }) => sum + weight.value, 0)).toBeCloseTo(opt.low, 6);
});

test("the secretary template has its known exact value", async () => {
  const { alg } = await cliJson(
    "ratio",
    auction("mechlib-easy0000"),
    "--model",
    "secretary",
    "--method",
    "exact",
  );
  expect(alg.exact).toBe("3796124826019523/1857945600000");
});

test("verify passes on a real auction, with all three ratios", async () => {
  const { code, checks } = await cliJson("verify", auction("mechlib-0000"));
  expect([code, checks.length]).toEqual([0, 17]);
  expect(checks.filter(({ law }) => law === "template.ratio").map(({ model }) => model)).toEqual([
    "iid",
    "prophet-secretary",
    "secretary",
  ]);
});
