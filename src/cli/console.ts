import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import type { Progress } from "../options/common.js";
import type { Shard } from "../run/shards.js";
import { jsonText } from "../formats/json-text.js";
import { showCount } from "../input/limits.js";
import type { Verdict } from "../laws/verdict.js";
import { plain, style, type Style } from "../report/table.js";

export interface Stream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** A signal that Ctrl-C aborts. Only a command that can end early with a result asks. */
  readonly interruption?: () => AbortSignal;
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

  get hooks(): Pick<Console, "onRead" | "onWarning" | "onProgress"> {
    return { onRead: this.onRead, onWarning: this.onWarning, onProgress: this.onProgress };
  }

  interruption(): AbortSignal | undefined {
    const signal = this.streams.interruption?.();
    signal?.addEventListener("abort", () =>
      this.complain("interrupted: ending with the result so far; a second Ctrl-C ends at once"),
    );
    return signal;
  }

  complain(message: string): void {
    this.#endProgress();
    this.streams.stderr.write(`${plain(message)}\n`);
  }

  /** Prints a result, and takes the exit code from its verdict. */
  show<Result extends object>(
    result: Result & { readonly verdict?: Verdict },
    asJson: boolean | undefined,
    lines: (result: Result, style: Style) => string[],
  ): void {
    const { stdout, env } = this.streams;
    this.#endProgress();
    const coloured = Boolean(stdout.isTTY) && !env.NO_COLOR && env.TERM !== "dumb";
    stdout.write(asJson ? jsonText(result) : `${lines(result, style(coloured)).join("\n")}\n`);
    const { verdict } = result;
    this.exitCode =
      verdict === "refuted" || verdict === "inconclusive" ? EXIT[verdict] : EXIT.passed;
  }

  /** Saves a result's page, and prints the result with the page's path. The verdict stays last. */
  async showWithPage<Result extends { readonly command: string; readonly verdict?: Verdict }>(
    result: Result,
    flags: { readonly json?: boolean; readonly out?: string; readonly shard?: Shard },
    lines: (result: Result, style: Style) => string[],
  ): Promise<void> {
    const { savePage } = await import("../commands/report/run.js");
    const report = await savePage(result, { ...flags, onWarning: this.onWarning });
    this.show({ ...result, report }, flags.json, (_, style) =>
      lines(result, style).toSpliced(-1, 0, ...whereIsPage({ report })),
    );
  }

  #endProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}
