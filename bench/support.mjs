import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { table } from "../dist/report/table.js";

export function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

const BIN = fileURLToPath(new URL("../dist/cli/bin.js", import.meta.url));
const REPORT_PEAK = `data:text/javascript,process.on("exit", () => process.stderr.write("peak " + process.resourceUsage().maxRSS))`;

/** Runs the command line in a process of its own, for its time and its peak memory. */
export function runMeasured(args) {
  const all = ["--import", REPORT_PEAK, BIN, ...args.map(String)];
  let done;
  const seconds = secondsOf(
    () => (done = spawnSync(process.execPath, all, { encoding: "utf8", maxBuffer: Infinity })),
  );
  const peaks = [...done.stderr.matchAll(/peak (\d+)/g)].map(([, kilobytes]) => Number(kilobytes));
  return { ...done, seconds, megabytes: Math.round(Math.max(...peaks) / 1024) };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function printTable(title, rows) {
  const numeric = rows[0].map((_, column) => column).slice(1);
  const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`;
  console.log(
    [
      `${title} (${machine})`,
      ...table(
        rows.map((row) => row.map(String)),
        numeric,
      ),
      "",
    ].join("\n"),
  );
}
