import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/harness.js";
import { blocks, installedFromTarball, removeProjects, sh } from "../support/installed.js";

let folder;
beforeAll(() => void (folder = installedFromTarball()));
afterAll(removeProjects);

test("the manual's programs print what they say", () => {
  for (const { text } of blocks("js")) {
    writeFileSync(join(folder, "manual.js"), text);
    expect(sh("node manual.js", folder)).toBe(`${text.match(/(?<=\); \/\/ ).*/g).join("\n")}\n`);
  }
});

test("the manual's instances and plug-ins run", () => {
  for (const { text } of blocks("json").filter((block) => block.text.includes('"agents"'))) {
    writeFileSync(join(folder, "manual.json"), text);
    sh("prophet-check opt manual.json", folder);
  }
  for (const { text } of blocks("ts").filter(({ page }) => page !== "docs/tutorial.md")) {
    writeFileSync(join(folder, "manual.ts"), text);
    if (text.includes("definePlugin("))
      sh("prophet-check verify --plugin manual.ts --cases 40", folder);
    if (text.includes("defineAlgorithm({"))
      sh("prophet-check verify --algorithm manual.ts --cases 20", folder);
    else if (text.includes("defineAlgorithm("))
      sh(
        "prophet-check ratio examples/instances/triangle.json --model iid --algorithm manual.ts",
        folder,
      );
  }
  const shown = blocks("ts")
    .filter(({ page }) => page === "docs/tutorial.md")
    .map(({ text }) => text.replace(/\s+/g, " "));
  expect(shown).toEqual(
    ["wrong", "right"].map((name) =>
      readFileSync(join(ROOT, `examples/graphic-${name}.ts`), "utf8").replace(/\s+/g, " "),
    ),
  );
});

test("the GNU parallel recipe gives the single run's result", () => {
  const run = "ratio examples/instances/graph.json --model iid --trials 5000";
  expect(sh(`bash examples/cluster/parallel.sh 3 ${run}`, folder)).toBe(
    sh(`prophet-check ${run}`, folder),
  );
});
