import { pluralize } from "../../input/limits.js";
import { badge, lines, section, table, type View } from "../../report/view.js";
import type { SynthResult } from "./result.js";

export function synthView({ results, verdict, saved }: SynthResult): View {
  const rows = results.map((result) => {
    const { system, k, lowerBound, lowerBoundBy, certifier, proved } = result;
    const reasons = {
      definition: "",
      circuit: "a circuit of 3 or more elements rules out 1",
      counting: `counting blocks gives k ≥ ${result.counted}`,
      sat: `the solver rules out ${lowerBound - 1}`,
    };
    const least = lowerBound === k ? `${k}` : `${lowerBound} to ${k}`;
    return [system, least, proved ? certifier : `${certifier} (unchecked)`, reasons[lowerBoundBy]];
  });
  const settled = results.filter(({ least }) => least).length;
  const share = `${settled} of ${pluralize(results.length, "system")}`;
  const advice =
    results.some(({ least, note }) => !least && !note) && "; a longer --time may settle more";
  const bySolver = results.filter(({ lowerBoundBy }) => lowerBoundBy === "sat").length;
  const caveat = `For ${pluralize(bySolver, "system")}, that no smaller k will do rests on the SAT solver's answer.`;
  return {
    title: "the least k",
    lead: `The least k is settled for ${share}.`,
    caveat: bySolver > 0 ? caveat : undefined,
    body: [
      section("Systems", table(["system", "least k", "certifier", "lower bound"], rows)),
      lines(results.map(({ system, note }) => note && `${system}: ${note}`)),
    ],
    closing: [
      lines([
        [badge(verdict), `: ${share} settled`, advice],
        saved && `The certifier's table is in ${saved}`,
      ]),
    ],
  };
}
