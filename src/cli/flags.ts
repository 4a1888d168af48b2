import { Option as Flag, type Command } from "commander";
import { UNIVERSAL } from "../options/common.js";
import type { CommandSpec, OptionTable } from "../options/option.js";
import { choicesOf } from "../options/types.js";

export function flagName(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Declares a command and its flags. Their text is read later, by the types that the library uses too. */
export function addCommand(program: Command, spec: CommandSpec): Command {
  const { usage, description, options, withoutFlags = [], examples } = spec;
  const command = program.command(usage).description(description);
  const others = Object.entries(UNIVERSAL).filter(([name]) => !(name in options));
  for (const [name, option] of [...Object.entries(options), ...others]) {
    const isShown = name === "json" || (name in options && !withoutFlags.includes(name));
    if (option.help && (isShown || name in UNIVERSAL))
      command.addOption(flagFor(name, option).hideHelp(!isShown));
  }
  const lines = examples.map((example) => `  prophet-check ${example}`);
  return command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

function flagFor(name: string, option: OptionTable[string]): Flag {
  const { argument, help, type, isRepeated, isRequired } = option;
  const flag = new Flag([flagName(name), argument].filter(Boolean).join(" "), help);
  const choices = choicesOf(type);
  if (choices) flag.choices(choices);
  if (isRepeated) flag.argParser((value, earlier?: string[]) => [...(earlier ?? []), value]);
  return flag.default(option.default).makeOptionMandatory(isRequired ?? false);
}
