import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson, ROOT } from "../../properties/support/harness.js";

const data = (name) => join(ROOT, "../shared/data", name);

test.each([
  ["graphs/out.moreno_lesmis_lesmis", 366, 154],
  ["graphs/out.moreno_train_train", 86, 38],
  ["graphs/karate.edgelist", 33, 12],
  ["graphs/myciel3.col", 10, 5],
  ["graphs/jean.col", 76, 32],
])("%s has its known best forest and matching", async (name, forest, matching) => {
  const best = async (as) => (await cliJson("opt", data(name), "--as", as)).opt.exact;
  expect([await best("graphic"), await best("matching")]).toEqual([`${forest}`, `${matching}`]);
});

test.each([
  ["matrices/lp_afiro.mtx", 27, 4],
  ["matrices/karate.mtx", 24, 17],
])("%s has its known rank and sparsity", async (name, rank, k) => {
  const found = await cliJson("opt", data(name), "--as", "sparse");
  expect(found).toMatchObject({ code: 0, k, opt: { exact: `${rank}` } });
});

test("the karate club's matrix is a connected graph on 34 vertices", async () => {
  const found = await cliJson("opt", data("matrices/karate.mtx"), "--as", "graphic");
  expect(found).toMatchObject({ agents: 78, opt: { exact: "33" } });
});

test.each(["graphic", "matching"])("verify passes on Les Misérables as %s", async (as) => {
  const file = data("graphs/out.moreno_lesmis_lesmis");
  const { code, checks } = await cliJson("verify", file, "--as", as, "--workers", 1);
  expect(checks.filter(({ verdict }) => !["proved", "supported"].includes(verdict))).toEqual([]);
  expect(code).toBe(0);
});
