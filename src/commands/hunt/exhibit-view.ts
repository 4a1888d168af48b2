import { pluralize } from "../../input/limits.js";
import { showName } from "../../laws/naming.js";
import type { TableBlock } from "../../report/blocks.js";
import { full } from "../../report/quantity.js";
import { code, figures, lines, table, type ListEntry } from "../../report/view.js";
import type { HuntResult } from "./result.js";

type SavedExhibit = NonNullable<HuntResult["exhibit"]>;

const percent = (share: number): string => `${(100 * share).toFixed(1).replace("-0.0", "0.0")}%`;

function bidTable(bids: NonNullable<SavedExhibit["bids"]>): TableBlock {
  return table(
    [
      "agent",
      "bid",
      "weight",
      "probability",
      "granted online",
      "by the optimum",
      "loss, of E[OPT]",
    ],
    bids.map(({ agent, element, weight, p, online, offline, loss }) => [
      `${agent}`,
      showName(element),
      weight,
      p,
      ...[online, offline, loss].map(percent),
    ]),
    { numeric: [0, 2, 3, 4, 5, 6] },
  );
}

export function exhibitEntry(exhibit: SavedExhibit): ListEntry {
  const { instance, agents, ratio, graph, bids, saved = [] } = exhibit;
  return {
    summary: `The worst in short fractions, with ${pluralize(agents, "agent")} and ratio ${full(ratio)}:`,
    blocks: [
      {
        kind: "instance",
        name: "hunt-exhibit-system",
        instance,
        listing: {},
      },
      graph && figures([(charts) => charts.bidGraphFigure(graph)]),
      bids && bidTable(bids),
      lines(saved.map((path) => ["Saved as ", code(path)])),
    ],
  };
}
