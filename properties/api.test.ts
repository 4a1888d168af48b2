import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cli, ROOT } from "./support/harness.js";

const byText = (a, b) => (a < b ? -1 : 1);

/** A declaration file's top-level statements, and where each imported or re-exported name comes from. */
function outline(file) {
  const statements = readFileSync(file, "utf8")
    .replace(/^\s*\/\*\*[^]*?\*\/\n/gm, "")
    .split(/\n(?=[a-z])/)
    .map((text) => text.trim());
  const [own, from] = [new Map(), new Map()];
  for (const text of statements) {
    const [, names, path] =
      /^(?:import|export)(?: type)? \{(.*)\} from "(\..*)\.js"/s.exec(text) ?? [];
    for (const name of names?.replaceAll(/\btype /g, "").match(/\w+/g) ?? [])
      from.set(name, {
        file: join(dirname(file), `${path}.d.ts`),
        isExported: text.startsWith("export"),
      });
    const [, name] =
      /^(?:export )?(?:declare )?(?:interface|type|class|function|const) (\w+)/.exec(text) ?? [];
    if (name) own.set(name, [...(own.get(name) ?? []), text]);
  }
  return { own, from };
}

/** Adds a name's declarations, and those of all that they mention. */
function collect(file, name, found) {
  const { own, from } = outline(file);
  if (from.has(name)) return collect(from.get(name).file, name, found);
  for (const text of own.get(name) ?? []) {
    const declaration = text.replace(/^export /, "");
    if (found.has(declaration)) continue;
    found.add(declaration);
    for (const word of new Set(text.match(/\b[A-Z]\w+/g))) collect(file, word, found);
  }
}

test("the public API and the flags are as promised", async () => {
  const [lines, found] = [[], new Set()];
  for (const [entry, { types }] of Object.entries(
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports,
  )) {
    if (!types) continue;
    const { own, from } = outline(join(ROOT, types));
    const names = [
      ...own.keys(),
      ...[...from].filter(([, { isExported }]) => isExported).map(([name]) => name),
    ].sort(byText);
    lines.push(`exports of ${entry}: ${names.join(" ")}`);
    for (const name of names) collect(join(ROOT, types), name, found);
  }
  const commands = (await cli("--help")).stdout.match(/(?<=^ {2})[a-z]+(?= \[options\])/gm);
  for (const command of commands.sort(byText)) {
    lines.push(
      `flags of ${command}: ${(await cli(command, "--help")).stdout
        .match(/(?<=^ {2})--[a-z]+/gm)
        .sort(byText)
        .join(" ")}`,
    );
  }
  expect(found.size).toBeGreaterThan(30);
  await expect(`${[...lines, "", ...[...found].sort(byText)].join("\n")}\n`).toMatchFileSnapshot(
    "api.snapshot.txt",
  );
});
