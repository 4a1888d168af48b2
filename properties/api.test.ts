import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { MODELS } from "../dist/domain/models/all.js";
import { OBJECTIVES } from "../dist/domain/objectives/all.js";
import { METHODS } from "../dist/evaluate/ratio.js";
import { FORMATS, READINGS } from "../dist/formats/reading.js";
import { cli, ROOT } from "./support/harness.js";

const byText = (a, b) => (a < b ? -1 : 1);

/** The compiler spells these unions out where it infers them. */
const ALIASES = [
  ["Model", MODELS, "domain/models/all"],
  ["Objective", OBJECTIVES, "domain/objectives/all"],
  ["Format", FORMATS, "formats/reading"],
  ["Reading", READINGS, "formats/reading"],
  ["(typeof METHODS)[number]", METHODS, "evaluate/ratio"],
];

/** An interface that takes fields from a table of options, with those fields written out. */
function withOptionsSpeltOut(text, statements) {
  const [, head, table] = /^(.*?)(?: extends|,) OptionsOf<typeof (\w+)> \{\s*\}$/.exec(text) ?? [];
  if (!table) return text;
  const declared = statements.find((other) => other.includes(`declare const ${table}: {`));
  const fields = declared
    .replaceAll(/import\("[^"]*"\)\./g, "")
    .split("\n")
    .slice(1, -1);
  const spelt = fields.map((field) => {
    const [, name, type, isRequired] = /(\w+): Option<(.*?)(?:, (true)|, false)?>;$/.exec(field);
    const union = (names) =>
      names
        .map((one) => `"${one}"`)
        .sort(byText)
        .join(" | ");
    const [alias = type] = ALIASES.find(([, names]) => union(names) === type) ?? [];
    return `    readonly ${name}${isRequired ? "" : "?"}: ${alias};`;
  });
  return [`${head} {`, ...spelt, "}"].join("\n");
}

/** A declaration file's top-level statements, and where each imported or re-exported name comes from. */
function outline(file) {
  const statements = readFileSync(file, "utf8")
    .replace(/^\s*\/\*\*[^]*?\*\/\n/gm, "")
    .split(/\n(?=[a-z])/)
    .map((text) => text.trim())
    .map((text, _, all) => withOptionsSpeltOut(text, all));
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
  for (const [, path, name] of readFileSync(file, "utf8").matchAll(
    /import\("(\..*?)\.js"\)\.(\w+)/g,
  ))
    if (name !== "Option") from.set(name, { file: join(dirname(file), `${path}.d.ts`) });
  if (file.includes("options"))
    for (const [alias, , path] of ALIASES)
      from.set(/[A-Z]\w+/.exec(alias)[0], { file: join(ROOT, "dist", `${String(path)}.d.ts`) });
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
