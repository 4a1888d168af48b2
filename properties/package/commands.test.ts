import { afterAll, beforeAll, test } from "vitest";
import { blocks, installedFromTarball, removeProjects, sh } from "../support/installed.js";

let folder;
beforeAll(() => void (folder = installedFromTarball()));
afterAll(removeProjects);

const lines = blocks("sh").flatMap(({ text }) =>
  text.split("\n").filter((line) => /^(npx )?prophet-check /.test(line)),
);
test.each([...new Set(lines)])("the manual's %s", (line) => {
  sh(line.replace(/^npx /, ""), folder, Number(/# exits (\d)/.exec(line)?.[1] ?? 0));
});
