import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { fileWith, ROOT, scratch } from "../properties/support/harness.js";

test("the architecture page's model and algorithm each take a file and an entry in a list", () => {
  const folder = scratch();
  for (const name of ["src", "schema", "package.json", "tsconfig.json"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  for (const [, path, source] of page.matchAll(/```text\n\/\/ (\S+)\n([^]*?)```/g)) {
    writeFileSync(join(folder, path), source);
    const [, name] = /export const (\w+)/.exec(source);
    const list = join(folder, dirname(path), "all.ts");
    const listed = readFileSync(list, "utf8").replace(/(= \[[^\]]*?),?\s*\]/, `$1, ${name}]`);
    writeFileSync(list, `import { ${name} } from "./${basename(path, ".ts")}.js";\n${listed}`);
  }
  const run = (command, ...args) => spawnSync(command, args, { cwd: folder, encoding: "utf8" });
  expect(run(join(ROOT, "node_modules/.bin/tsc"))).toMatchObject({ status: 0, stdout: "" });

  const cli = (...args) => {
    const { stdout, stderr } = run(process.execPath, "dist/cli/bin.js", ...args, "--json");
    expect(stdout, stderr).not.toBe("");
    return stdout;
  };
  const trial = ["--model", "reversed", "--algorithm", "first-fit"];
  const instance = {
    system: { type: "partition", parts: [["x"]] },
    agents: [{ weights: { x: 4 } }, { weights: { x: 1 } }],
  };
  const measured = cli("ratio", fileWith(instance), ...trial);
  expect(JSON.parse(measured).ratio.exact).toBe("1/4");
  const hunted = cli("hunt", "--family", "partition", "--agents", "2", "--bound", "0.1", ...trial);
  expect(JSON.parse(hunted).verdict).toBe("refuted");
  const { report } = JSON.parse(cli("report", fileWith(measured), fileWith(hunted)));
  expect(readFileSync(join(folder, report), "utf8")).toMatch(/first-fit[^]*reversed/);
});
