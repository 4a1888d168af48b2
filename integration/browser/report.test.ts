import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { cliJson, fileWith, scratch } from "../../properties/support/harness.js";
import { MARKUP, results } from "../../properties/support/results.js";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return found;
}

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
}, 60_000);
afterAll(() => browser?.close());

/** Opens a file with no network, and with every fold open. `events` has all else that happened. */
async function open(path, options = {}) {
  const context = await browser.newContext({ offline: true, ...options });
  onTestFinished(() => context.close());
  const [page, url, events] = [await context.newPage(), pathToFileURL(path).href, [] as string[]];
  page.on("request", (request) => request.url() === url || events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  await page.goto(url);
  await page.evaluate(() => document.querySelectorAll("details").forEach((d) => (d.open = true)));
  return { page, events };
}

async function everyCommand(ending) {
  const files = Object.values(results(ending)).map((result) => fileWith(result));
  return (await cliJson("report", ...files, "--out", scratch())).report;
}

async function realRun(ending) {
  const [a, b, c] = ["a", "b", "c"].map((name) => name + ending);
  const system = { type: "graphic", edges: { [`x${ending}`]: [a, b], [`y${ending}`]: [b, c] } };
  const flags = ["--k", 1, "--cases", 3, "--workers", 1, "--seed", ending];
  return (await cliJson("verify", fileWith({ system }), ...flags)).report;
}

// Without the page's own policy, so that the escaping alone is on trial.
test.each([everyCommand, realRun])("markup in names stays text (%#)", async (make) => {
  const { page, events } = await open(await make(MARKUP), { bypassCSP: true });
  expect(await page.locator("script, img, iframe, [onerror]").count()).toBe(0);
  expect(await page.evaluate(() => "ran" in window)).toBe(false);
  expect(await page.locator("body").innerText()).toContain(MARKUP);
  expect(events).toEqual([]);
});

test.each([
  [360, "light", "rgb(255, 255, 255)"],
  [360, "dark", "rgb(20, 23, 28)"],
  [1200, "light", "rgb(255, 255, 255)"],
])("nothing overflows at %i px in the %s scheme", async (width, colorScheme, background) => {
  const path = await everyCommand(MARKUP + "W".repeat(200));
  const { page, events } = await open(path, { viewport: { width, height: 800 }, colorScheme });
  const seen = await page.evaluate(() => ({
    width: document.documentElement.scrollWidth,
    background: getComputedStyle(document.body).backgroundColor,
    inks: [...new Set([...document.querySelectorAll("svg")].map((s) => getComputedStyle(s).fill))],
    ink: getComputedStyle(document.body).color,
  }));
  expect(seen).toMatchObject({ width, background, inks: [seen.ink] });
  expect(events).toEqual([]);
});

test("every figure saves as an SVG file that stands alone", async () => {
  const { page } = await open(await everyCommand(MARKUP));
  const faults = await page.evaluate(
    () =>
      [...document.querySelectorAll("figure")].filter((figure) => {
        const bytes = atob(figure.querySelector("a").href.split(",")[1]);
        const text = new TextDecoder().decode(Uint8Array.from(bytes, (c) => c.charCodeAt(0)));
        const file = new DOMParser().parseFromString(text, "image/svg+xml");
        const words = (root) => [...root.querySelectorAll("text")].map((t) => t.textContent).join();
        return file.querySelector("parsererror") || words(file) !== words(figure);
      }).length,
  );
  expect(faults).toBe(0);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click('a[download="theorem-1-gap.svg"]'),
  ]);
  const path = join(scratch(), download.suggestedFilename());
  await download.saveAs(path);
  const saved = await open(path);
  expect(await saved.page.getByText("best online", { exact: true }).isVisible()).toBe(true);
  expect(saved.events).toEqual([]);
});
