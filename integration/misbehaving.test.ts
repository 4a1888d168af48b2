import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, fileWith, ROOT, scratch } from "../properties/support/harness.js";

const blocking = (body) => `let calls = 0;
  export default { family: "partition", certifier: ({ partOf }) => ({ k: 1, blocks(a, b) {
    const same = partOf[a.element] === partOf[b.element]; ${body} } }) }`;
const familyWith = (
  generate,
  system = `elements: ["x"], isMatroid: true, isIndependent: () => true`,
) =>
  `export default { family: { name: "mine", generate: (fc) => ${generate}, read: () => ({ system: { ${system} } }) } }`;
const sampling = (rest) => `export default { family: "partition", sampler: () => ({ ${rest} }) }`;
const CALL = /blocks\(\(\{e\d.*\) on \{"type":"partition".*\} /.source;

describe("a misbehaving plug-in exits 2, and is named with its call and input", () => {
  test.each([
    [blocking(`throw new RangeError("oops")`), `${CALL}threw RangeError: oops`],

    [blocking("return NaN"), `${CALL}returned NaN, not true or false`],
    [blocking("return Promise.reject(same)"), `${CALL}returned a promise`],
    [blocking("a.set.push(9); return same"), `${CALL}changes its arguments`],
    [blocking("partOf.reverse().push(0); return same"), `${CALL}changes its arguments`],
    [blocking("process.exit(0)"), `${CALL}threw Error: it called process.exit`],
    [blocking("return Math.random() < 0.5"), "is flaky"],
    [blocking("return ++calls !== 3000 && same"), "is flaky"],
    [
      blocking("return same").replace("k: 1", "k: NaN"),
      /certifier\(\{"type".*gave NaN for k/.source,
    ],
    [blocking("return same").replace("certifier:", "certifer:"), 'unknown field "certifer"'],

    [familyWith("fc.constant({ size: new Set() })"), "not an object of JSON data"],
    [familyWith("3"), /generate\(fc\) returned 3/.source],
    [familyWith("fc.constant({})", `elements: ["x", "x"]`), "not a list of distinct strings"],
    [sampling("gamma: NaN, distribution: () => []"), "gave NaN for gamma"],
    [
      sampling("gamma: 1, distribution: (p) => p.map(({ agent }) => ({ agent, p: NaN }))"),
      /distribution\(\[agent \d \{.*gave NaN for a probability/.source,
    ],
    [sampling("gamma: 1, draw: async () => []"), /draw\(\[agent .*returned a promise/.source],
    [`export default { family: "graphic" }`, "nothing to check"],
    ["export const plugin = 1", "no default export"],
    ["export default {", "loading it threw"],
  ])("%#", async (source, message) => {
    const file = fileWith(source, "plugin.ts");
    const { code, stderr } = await cli("verify", "--plugin", file, "--time", 600);
    expect(stderr).toMatch(new RegExp(message));
    expect([code, /\n\s+at /.test(stderr)]).toEqual([2, false]);
  });
});

test("a plug-in in CommonJS that prints and leaves a timer spoils neither the JSON nor the exit", () => {
  const source = blocking("return same").replace(
    "export default",
    `console.log("hello"); setInterval(() => {}, 1000); module.exports =`,
  );
  const args = [
    join(ROOT, "dist/cli/bin.js"),
    "verify",
    "--plugin",
    fileWith(source, "plugin.cjs"),
    "--cases",
    "40",
    "--out",
    scratch(),
    "--json",
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 60_000,
  });
  expect([status, stderr, JSON.parse(stdout).verdict]).toEqual([
    0,
    expect.stringMatching(/^(hello\n)+$/),
    "supported",
  ]);
});
