import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../dist/index.js";
import { loadFile } from "../properties/support/internals.js";
import { cliJson, readJson, ROOT, scratch } from "../properties/support/harness.js";

/** Writes the files to a folder outside any project, and gives the path of the first. */
function written(files: Record<string, string>): string {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return join(folder, Object.keys(files)[0]);
}

describe("top-level await", () => {
  test("a right plug-in passes", async () => {
    const plugin = written({
      "plugin.ts": `import { definePlugin } from "prophet-check";
        const { isDeepStrictEqual } = await import("node:util");
        export default definePlugin({ family: "partition", certifier: ({ partOf }) => ({
          k: 1, blocks: (a, b) => isDeepStrictEqual(partOf[a.element], partOf[b.element]) }) });`,
    });
    const result = await cliJson("verify", "--plugin", plugin, "--cases", 40);
    expect(result).toMatchObject({ code: 0, verdict: "supported" });
  });

  test.each([
    ["helper.ts", "export const n: number = await (async () => 7)();"],
    ["helper.mjs", "export let n; for await (n of [7]);"],
    ["helper.js", "export const n = await new Promise((done) => setTimeout(done, 20, 7));"],
  ])("in %s", async (name, text) => {
    const main = `import { n } from "./${name}"; export default n;`;
    expect(await loadFile(written({ "main.ts": main, [name]: text }))).toBe(7);
  });
});

test("a top level that does not end well exits 2, with the cause", async () => {
  const cases = [
    ["await new Promise(() => {});", "awaits a promise that never settles"],

    ["process.exit(0);", "called process.exit"],
    ["process.exit(0); await 0;", "called process.exit"],
    ["await 0; process.exit(0);", "called process.exit"],
    ["await new Promise(() => setTimeout(() => process.exit(0)));", "called process.exit"],
    ["await Promise.reject(new RangeError('oops'));", "threw RangeError: oops"],
    ["import './absent.js';", "Cannot find module"],
    ["let x: = 1;", "plugin.ts:1:"],
  ];
  const check = async ([source, cause]: string[]): Promise<void> => {
    const plugin = written({ "plugin.ts": `${source} export default {};` });
    const args = [join(ROOT, "dist/cli/bin.js"), "verify", "--plugin", plugin, "--out", scratch()];
    const [code, stderr] = await new Promise<unknown[]>((resolve) =>
      execFile(
        process.execPath,
        args,
        { timeout: 60_000, killSignal: "SIGKILL" },
        (error, _, text) => resolve([error?.code, text]),
      ),
    );
    expect([code, stderr], source).toEqual([2, expect.stringContaining(cause)]);
    expect(stderr).toContain(`${plugin}: loading it `);
  };
  for (const one of cases) await check(one);
});

describe("a file in any folder", () => {
  const entries = Object.entries(readJson(join(ROOT, "package.json")).exports);

  test.each(entries)("imports the tool's own exports of %s", async (subpath, target) => {
    const real = await import(join(ROOT, target.default));
    const id = join("prophet-check", subpath).replaceAll("\\", "/");
    for (const files of [
      { "a.ts": `import * as all from "${id}"; export default { ...all };` },
      { "a.mjs": `export default { ...(await import("${id}")) };` },
      { "a.cjs": `module.exports = { ...require("${id}") };` },
    ]) {
      const seen = await loadFile(written(files));
      for (const name of Object.keys(real)) expect(seen[name], name).toBe(real[name]);
    }
  });

  test.each(["", "await 0;"])("gets default imports as Node gives them: %s", async (wait) => {
    const file = written({
      "a.ts": `import path from "node:path"; import fc from "fast-check"; import esm from "esm";
        import cjs from "./b.cjs"; ${wait} export default [typeof path.join, typeof fc.nat, esm, cjs];`,
      "b.cjs": "module.exports = 2;",
      "node_modules/esm/package.json": `{ "type": "module", "main": "i.js" }`,
      "node_modules/esm/i.js": "export default 1;",
    });
    expect(await loadFile(file)).toEqual(["function", "function", 1, 2]);
  });

  test("can throw an InputError of its own", async () => {
    const text = `import { InputError } from "prophet-check"; await 0; throw new InputError("no");`;
    await expect(loadFile(written({ "a.ts": text }))).rejects.toEqual(new InputError("no"));
  });

  test.each(["", "await 0;"])("imports packages, built-ins and cycles: %s", async (wait) => {
    const file = written({
      "a.ts": `import { basename } from "node:path"; import { esm } from "esm"; import { cjs } from "cjs";
        import { echo } from "./b.js"; export const own = 3; ${wait}
        export default [basename(import.meta.url), esm, cjs, echo()];`,
      "b.ts": `import { own } from "./a"; export const echo = () => own;`,
      "node_modules/esm/package.json": `{ "type": "module", "exports": { "import": "./i.js" } }`,
      "node_modules/esm/i.js": "export const esm = 1;",
      "node_modules/cjs/index.js": "exports.cjs = 2;",
    });
    expect(await loadFile(file)).toEqual(["a.ts", 1, 2, 3]);
  });
});

describe("each load starts afresh", () => {
  test.each(["", "await 0;"])("in every kind of file: %s", async (wait) => {
    const file = written({
      "main.mjs": `import * as a from "./a.ts"; import * as b from "./b.mjs"; import * as c from "./c.js";
        import * as d from "./d.cjs"; import e from "./e.json"; import { again } from "./f.ts"; ${wait}
        export default () => [a, b, c, d, e].map(({ state }) => ++state.n).concat(again.n);`,
      "package.json": `{ "type": "module" }`,
      "a.ts": "export const state = { n: 0 };",
      "b.mjs": "export const state = { n: 0 };",
      "c.js": "export const state = { n: 0 };",
      "d.cjs": "exports.state = { n: 0 };",
      "e.json": `{ "state": { "n": 0 } }`,
      "f.ts": `export { state as again } from "./a.ts";`,
    });
    for (let load = 0; load < 3; load++)
      expect((await loadFile(file))()).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test("from the text that is there now", async () => {
    const file = written({ "a.ts": `export { default } from "./b";`, "b.ts": "export default 1;" });
    expect(await loadFile(file)).toBe(1);
    writeFileSync(join(dirname(file), "b.ts"), "export default 2;");
    expect(await loadFile(file)).toBe(2);
  });

  test("and loads that overlap leave process.exit as it was", async () => {
    const before = Object.getOwnPropertyDescriptor(process, "exit");
    const after = (ms: number): string =>
      written({ "a.ts": `export default new Promise((done) => setTimeout(done, ${ms}, ${ms}));` });
    expect(await Promise.all([after(100), after(300)].map(loadFile))).toEqual([100, 300]);
    expect(Object.getOwnPropertyDescriptor(process, "exit")).toEqual(before);
  });
});
