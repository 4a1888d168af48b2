import { spawn } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { scratch, withoutTimings } from "../properties/support/harness.js";
import { BIN } from "../properties/support/process.js";

const HUNT = "hunt --family partition --agents 2..3 --model iid --rounds 2 --time 600 --json";

/** Runs the hunt in a process of its own, and calls `meanwhile` again and again until that ends. */
async function hunted(meanwhile) {
  const child = spawn(process.execPath, [BIN, ...HUNT.split(" ")], { cwd: scratch() });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stdout = "";
  child.stdout.on("data", (chunk) => (stdout += chunk));
  const closed = new Promise((resolve) => child.on("close", resolve));
  while (meanwhile && child.exitCode === null && child.signalCode === null) await meanwhile(child);
  return { code: await closed, ...withoutTimings(JSON.parse(stdout)) };
}

async function pause(child) {
  child.kill("SIGSTOP");
  await setTimeout(150);
  child.kill("SIGCONT");
  await setTimeout(50);
}

test.skipIf(process.platform === "win32")(
  "a run that is paused most of the time gives the same result",
  async () => {
    const [plain, paused] = await Promise.all([hunted(), hunted(pause)]);
    expect(plain).toMatchObject({ code: 0, verdict: "supported" });
    expect(paused).toEqual(plain);
  },
);
