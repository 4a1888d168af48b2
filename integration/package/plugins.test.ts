import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, test } from "vitest";
import {
  blocks,
  installedFromTarball,
  removeProjects,
  sh,
} from "../../properties/support/installed.js";

let folder;
beforeAll(() => void (folder = installedFromTarball()));
afterAll(removeProjects);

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
});
