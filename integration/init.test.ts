import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, ROOT, scratch } from "../properties/support/harness.js";
import { BIN } from "../properties/support/process.js";

function repository(): string {
  const root = scratch();
  mkdirSync(join(root, ".git"));
  return root;
}

const workflow = (root: string, suffix = ""): string =>
  readFileSync(join(root, `.github/workflows/prophet-check${suffix}.yml`), "utf8");

test("the workflow goes to the repository's root, with a job for each starter", async () => {
  const root = repository();
  for (const folder of ["checks/mine", "checks/mine", "other"])
    await cli("init", join(root, folder));
  expect(readdirSync(join(root, ".github/workflows"))).toHaveLength(2);
  expect(existsSync(join(root, "checks/mine/.github"))).toBe(false);
  expect(workflow(root)).toContain("verify --plugin checks/mine/certifier.ts\n");
  expect(workflow(root, "-other")).toContain("verify --plugin other/certifier.ts\n");
});

test("the workflow runs in the starter's package, and quotes its paths", async () => {
  const root = repository();
  mkdirSync(join(root, "web"));
  writeFileSync(join(root, "web/package.json"), "{}");
  await cli("init", join(root, "web/a #1: $&"));
  for (const line of [
    "working-directory: web\n",
    `run: "npx --no-install prophet-check verify --plugin 'a #1: $&/certifier.ts'"\n`,
    "path: web/reports\n",
  ])
    expect(workflow(root)).toContain(line);
});

test("the printed commands can be pasted", () => {
  const options = { cwd: repository(), encoding: "utf8" } as const;
  const commands = (): string[] =>
    spawnSync(process.execPath, [BIN, "init", "./-it's $mine"], options).stdout.match(
      /(?<=^ {2}).+/gm,
    );
  const [verify, ratio] = commands();
  for (const line of [`${verify} --cases 16 --workers 1`, ratio])
    expect(spawnSync("bash", ["-c", line], options).status).toBe(0);

  mkdirSync(join(options.cwd, "node_modules"));
  symlinkSync(ROOT, join(options.cwd, "node_modules/prophet-check"));
  expect(commands()[0]).toMatch(/^npx prophet-check verify/);
});
