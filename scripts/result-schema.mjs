// Writes schema/result.schema.json from the results' types, which is what `report` and `merge` hold
// a saved result to. With --check, it fails where the file is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createGenerator } from "ts-json-schema-generator";

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const TARGET = path("schema/result.schema.json");

const schema = createGenerator({
  path: path("dist/commands/report/any-result.d.ts"),
  type: "AnyResult",
  skipTypeCheck: true,
  additionalProperties: true,
  extraTags: ["addedLater"],
}).createSchema("AnyResult");

function corrected(_key, value) {
  // The generator takes `string | true` for `true` alone.
  if (value?.enum?.[0] === true) return { ...value, type: ["string", "boolean"], enum: undefined };
  if (!value?.required || !value.properties) return value;
  // A field marked `@addedLater` is missing from what an earlier release wrote.
  const required = value.required.filter((name) => !("addedLater" in value.properties[name]));
  return { ...value, required };
}

const text = `${JSON.stringify(schema, corrected, 2)}\n`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) {
  console.error("schema/result.schema.json is out of date; run npm run schema");
  process.exitCode = 1;
}
