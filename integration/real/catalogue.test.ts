import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildInstance } from "../../dist/domain/families/instance.js";
import { loadInstances } from "../../dist/formats/load.js";
import { allCircuits } from "../../dist/laws/independence-law.js";
import { groupBy } from "../../dist/math/lists.js";
import { cliJson, fileWith, ROOT } from "../../properties/support/harness.js";

const FOLDER = join(ROOT, "../shared/data/matroids");
const files = (pattern) =>
  readdirSync(FOLDER)
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(FOLDER, name));
const load = (file) => loadInstances(file, buildInstance, () => {});

test("every line is a matroid, with its loops", () => {
  const systems = files(/^n/)
    .flatMap(load)
    .map(({ instance }) => instance.system);
  expect(systems.every(({ isMatroid }) => isMatroid)).toBe(true);
  const bySize = groupBy(systems, ({ elements }) => elements.length);
  expect([...bySize.values()].map(({ length }) => length)).toEqual([
    2, 4, 8, 17, 38, 98, 306, 1724,
  ]);
});

test("on up to 6 elements, k is 2 with a circuit of 3 or more elements, and else 1", async () => {
  const small = files(/^n0[1-6]/);
  const expected = small.flatMap(load).map(({ name, instance }) => ({
    system: name,
    k: allCircuits(instance.system).some(({ length }) => length >= 3) ? 2 : 1,
    least: true,
  }));
  expect(expected).toHaveLength(167);
  expect(await cliJson("synth", ...small)).toMatchObject({ code: 0, results: expected });
});

test("line 14 of n07r03.txt is Fano, and its least k is 2", async () => {
  const { json, instance } = load(join(FOLDER, "n07r03.txt"))[13];
  const sizes = allCircuits(instance.system).map(({ length }) => length);
  expect(sizes).toEqual([...Array(7).fill(3), ...Array(7).fill(4)]);
  expect((await cliJson("synth", fileWith(json))).results).toMatchObject([{ k: 2, least: true }]);
});

test.each([
  ["n06r03", 38, 0],
  ["n08r01", 8, 0],
  ["n03r00", 1, 3],
])("verify takes each line of %s as a subject", async (name, lines, exit) => {
  const { code, checks } = await cliJson("verify", join(FOLDER, `${name}.txt`));
  expect([code, new Set(checks.map(({ subject }) => subject)).size]).toEqual([exit, lines]);
});
