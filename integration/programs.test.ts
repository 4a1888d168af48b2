import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as exported from "../dist/reference.js";
import { fileWith, ROOT, scratch } from "../properties/support/harness.js";
import { system } from "../properties/support/one-item.js";

/** Runs a program beside an installed copy of the package. */
function output(source, ...flags) {
  const folder = scratch();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/prophet-check"));
  writeFileSync(join(folder, "main.mjs"), source);
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, "main.mjs"], {
    cwd: folder,
    encoding: "utf8",
    env: {},
  });
  return stdout + stderr;
}

describe("the manual's programs", () => {
  const programs = ["reference", "introduction"].flatMap((page) =>
    readFileSync(join(ROOT, `docs/${page}.md`), "utf8").match(/(?<=```js\n)[^]*?(?=```)/g),
  );

  test.each(programs.map((source, i) => [i, source]))("%i prints what it says", (_, source) => {
    const said = source.match(/(?<=\); \/\/ ).*/g);
    expect(output(source)).toBe(`${said.join("\n")}\n`);
  });

  test("use every export", () => {
    const bodies = programs.join("").replaceAll(/import [^;]*;/g, "");
    expect(Object.keys(exported).filter((name) => !bodies.includes(name))).toEqual([]);
  });
});

test("the reference loads no fast-check, plot or command", () => {
  const hook = fileWith(
    `import { writeSync } from "node:fs";
    export const load = (url, context, next) => (writeSync(1, url + "\\n"), next(url, context));`,
    "hook.mjs",
  );
  const loaded = output(`import { register } from "node:module";
    register(${JSON.stringify(`file://${hook}`)});
    const { start } = await import("prophet-check/reference");
    await start({ system: ${JSON.stringify(system)}, model: "secretary", agents: 1 });`);
  expect(loaded).toContain("template/secretary.js");
  const unwanted = /.*(dist\/(commands|cli|report)\/|fast-check|plot|commander|jiti|zod).*/g;
  expect(loaded.match(unwanted)).toBeNull();
});
