import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { fileWith, ROOT } from "../properties/support/harness.js";

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
let folder;

function run(command, ...args) {
  const { stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: "utf8" });
  expect(stderr).not.toMatch(/error/i);
  return stdout;
}
const cli = (...args) => run(process.execPath, "dist/cli/bin.js", ...args, "--json");

/** Writes one of the page's files, and adds what it exports to the end of its list. */
function add(path, source) {
  const isFamily = basename(path) === "family.ts";
  const list = join(folder, dirname(path), isFamily ? "../built-in.ts" : "all.ts");
  const module = isFamily ? `${basename(dirname(path))}/family` : basename(path, ".ts");
  const [, name] = /export const (\w+)/.exec(source);
  const listed = readFileSync(list, "utf8").replace(/(= \[[^\]]*?),?\s*\]/, `$1, ${name}]`);
  mkdirSync(join(folder, dirname(path)), { recursive: true });
  writeFileSync(join(folder, path), source);
  writeFileSync(list, `import { ${name} } from "./${module}.js";\n${listed}`);
}

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "prophet-check-"));
  for (const name of ["src", "schema", "scripts", "package.json", "tsconfig.json"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  for (const [, path, source] of page.matchAll(/```text\n\/\/ (\S+)\n([^]*?)```/g))
    add(path, source);
  run("npm", "run", "schema");
  return () => rmSync(folder, { recursive: true });
});

test("the architecture page's model and algorithm work in ratio, hunt and report", () => {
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

test("its family works in opt and verify", () => {
  const system = { type: "knapsack", sizes: { a: 2, b: 2, c: 3 }, capacity: 4 };
  const agents = [{ weights: { a: 2 } }, { weights: { b: 2 } }, { weights: { c: 3 } }];
  expect(JSON.parse(cli("opt", fileWith({ system, agents }))).opt.exact).toBe("4");
  const checked = cli("verify", "--family", "knapsack", "--cases", "16", "--time", "600");
  expect(JSON.parse(checked).verdict).toBe("supported");
});

test("the files that it names exist", () => {
  const walk = page.slice(page.indexOf("## One `ratio` run"), page.indexOf("## Adding a family"));
  const paths = [...walk.matchAll(/`([\w/-]+\/[\w-]+\.ts)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(10);
  for (const path of paths) expect(() => readFileSync(join(ROOT, "src", path))).not.toThrow();
});
