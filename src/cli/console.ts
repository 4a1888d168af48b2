import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import { jsonText } from "../formats/json-text.js";
import { showCount } from "../input/limits.js";
import type { Verdict } from "../laws/verdict.js";
import { plain, style, type Style } from "../report/table.js";
import { RunContext, type OwnProcess, type Progress } from "../run/run.js";

export interface Stream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Absent where the command line runs inside another program. */
  readonly ownProcess?: (controller: AbortController) => OwnProcess;
}

export const EXIT = {
  passed: 0,
  refuted: 1,
  badInput: 2,
  inconclusive: 3,
  toolFailure: 4,
} as const;

export function whereIsPage({ report }: { readonly report?: string }): string[] {
  return report === undefined ? [] : [`The report is in ${plain(report)}`];
}

/** The terminal as a command sees it: results on standard output, and all else on standard error. */
export class Console {
  exitCode: number = EXIT.passed;
  #bar: CliProgress.SingleBar | undefined;
  #start: { now: number; done: number } | undefined;

  constructor(private readonly streams: Streams) {}

  readonly onRead = (summary: string): void => this.complain(`read ${summary}`);

  readonly onWarning = (message: string): void => this.complain(`warning: ${message}`);

  readonly onProgress = ({ done, total, unit = "", until = Infinity, label }: Progress): void => {
    const { stderr, env } = this.streams;
    if (!stderr.isTTY || env.TERM === "dumb") return;
    const now = Date.now();
    this.#start ??= { now, done };
    const start = this.#start;
    const byPace =
      total && done > start.done
        ? ((now - start.now) * (total - done)) / (done - start.done)
        : Infinity;
    const left = Math.max(0, Math.min(byPace, until - now)) / 1000;
    const payload = {
      label: plain(label),
      count: showCount(done),
      left: left < Infinity ? `${Math.ceil(left)} s left  ` : "",
    };
    if (!this.#bar) {
      const { SingleBar, Presets } = createRequire(import.meta.url)(
        "cli-progress",
      ) as typeof CliProgress;
      const format = total
        ? "{bar} {percentage}%  {left}{label}"
        : `{count} ${unit}  {left}{label}`;
      const stream = stderr as NodeJS.WritableStream;
      this.#bar = new SingleBar(
        { stream, format, barsize: 24, clearOnComplete: true, gracefulExit: false, linewrap: true },
        Presets.shades_classic,
      );
      this.#bar.start(total ?? Number.MAX_SAFE_INTEGER, done, payload);
    }
    if (total) this.#bar.setTotal(total);
    this.#bar.update(done, payload);
  };

  /** A run that reports to this terminal, and that Ctrl-C can stop. */
  newRun(time: number | undefined): RunContext {
    const controller = new AbortController();
    const ownProcess = this.streams.ownProcess?.(controller);
    controller.signal.addEventListener("abort", () =>
      this.complain("interrupted: ending with the result so far; a second Ctrl-C ends at once"),
    );
    const { onRead, onWarning, onProgress } = this;
    const signal = ownProcess && controller.signal;
    return new RunContext({ time, signal, onRead, onWarning, onProgress }, ownProcess);
  }

  complain(message: string): void {
    this.#endProgress();
    this.streams.stderr.write(`${plain(message)}\n`);
  }

  /** Prints a result, as JSON where it has no lines, and takes the exit code from its verdict. */
  show(result: { readonly verdict?: Verdict }, lines?: (style: Style) => string[]): void {
    const { stdout, env } = this.streams;
    this.#endProgress();
    const coloured = Boolean(stdout.isTTY) && !env.NO_COLOR && env.TERM !== "dumb";
    stdout.write(lines ? `${lines(style(coloured)).join("\n")}\n` : jsonText(result));
    const { verdict } = result;
    this.exitCode =
      verdict === "refuted" || verdict === "inconclusive" ? EXIT[verdict] : EXIT.passed;
  }

  #endProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}
