import { pluralize } from "../../input/limits.js";
import { lawLabel } from "../../laws/law.js";
import { badge, bold, lines, section, table, type View } from "../../report/view.js";
import { timeAndSeed } from "../../report/wording.js";
import type { MutantsResult } from "./result.js";

export function mutantsView(result: MutantsResult): View {
  const { mutants, verdict, saved } = result;
  const survivors = mutants.filter(({ killed }) => !killed);
  const share = `${mutants.length - survivors.length} of ${pluralize(mutants.length, "mutant")}`;
  const titles = ["mutant", "killed by", "cases", "elements", "agents", "mistake"];
  const rows = mutants.map(({ name, law, model, cases, elements, agents, mistake }) => [
    name,
    law === null ? bold("survived") : lawLabel({ law, model }),
    ...[cases, elements, agents].map((count) => (count ? String(count) : "")),
    mistake,
  ]);
  return {
    title: "known-wrong implementations",
    lead: `The laws killed ${share}.`,
    caveat: "It tests the laws on mistakes that were made for them, and not your code.",
    findings: [
      section(
        "Survivors",
        lines(survivors.map(({ name, mistake, note }) => `${name}: ${mistake} (${note})`)),
      ),
    ],
    body: [section("Mutants", table(titles, rows, { numeric: [2, 3, 4], hasDetails: true }))],
    closing: [
      lines([
        [badge(verdict), `: ${share} killed ${timeAndSeed(result)}`],
        saved && `The witnesses are in ${saved}`,
      ]),
    ],
  };
}
