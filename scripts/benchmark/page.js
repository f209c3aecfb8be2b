// The built site in Chromium: what it downloads, and how quickly it answers.

import { chromium } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { onPath } from "../site/browsers.js";
import { groupOfLabs } from "../site/bundle.js";
import { serve } from "../site/server.js";
import { against, figure, heading, quantile, row, timed } from "./measure.js";

/** @typedef {import("@playwright/test").Page} Page */

const DIST = process.env.DIST ?? "dist";
const postgres = join(process.argv[2] ?? "", "postgres.y");
const site = await serve(DIST);
const browser = await chromium.launch({ executablePath: onPath("chromium") });

/** @param {string} route */
async function open(route) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
  await page.goto(`${site.url}#/${route}`);
  await page.locator(".cm-editor").first().waitFor();
  await page.waitForTimeout(1_500);
  return page;
}

/**
 * Makes one change, and gives the milliseconds until the worker's answer to it has been painted.
 * @param {Page} page
 * @param {{ type?: string, paste?: string, seek?: number }} change
 */
function untilPainted(page, change) {
  return page.evaluate(async ({ type, paste, seek }) => {
    const [result, editor, slider] = [".result", ".cm-content", ".track input"].map((part) =>
      document.querySelector(part),
    );
    const answered = new Promise((resolve) => {
      const watcher = new MutationObserver(() => result?.classList.contains("busy") || resolve(watcher.disconnect()));
      if (result) watcher.observe(result, { attributeFilter: ["class"] });
    });
    const start = performance.now();
    if (type !== undefined) document.execCommand(type === "" ? "delete" : "insertText", false, type);
    if (paste !== undefined) {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", paste);
      editor?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }
    if (seek !== undefined && slider)
      Object.assign(slider, { value: seek }).dispatchEvent(new Event("input", { bubbles: true }));
    await answered;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  }, change);
}

/**
 * Types five letters at the end of the source and takes them away again, until `count` keys have been pressed.
 * In a grammar, a regex or an automaton, each letter makes a new result with a new diagram.
 * @param {Page} page
 * @param {number} count
 */
async function keystrokes(page, count) {
  await page.locator(".cm-content").first().press("ControlOrMeta+End");
  const times = [];
  for (let key = 0; key < count; key++) times.push(await untilPainted(page, { type: "ababb"[key % 10] ?? "" }));
  return times;
}

/**
 * @param {string} work
 * @param {number} value
 * @param {string} unit
 * @param {number} [goal]
 */
function report(work, value, unit, goal) {
  row(work, figure(value) + unit, goal === undefined ? "" : against(value, goal, unit));
}

/**
 * A first visit on a slow line, up to its first result. A download is counted gzipped, as a host would send it.
 * @param {string} lab
 * @param {number} megabits
 */
async function firstVisit(lab, megabits) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const conditions = { offline: false, latency: 50, downloadThroughput: megabits * 125_000, uploadThroughput: -1 };
  await (await page.context().newCDPSession(page)).send("Network.emulateNetworkConditions", conditions);
  await page.goto(`${site.url}#/${lab}`, { waitUntil: "commit" });
  const when = async (/** @type {string} */ selector) =>
    Number(
      await (await page.waitForFunction((it) => document.querySelector(it) && performance.now(), selector)).jsonValue(),
    );
  const [text, result] = [await when(".editor"), await when(".stage .body > *")];
  const requests = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.toJSON()));
  await page.close();
  const urls = requests.filter(({ name, startTime }) => startTime < result && name.startsWith(site.url));
  const files = new Set(["index.html", ...urls.map(({ name }) => name.slice(site.url.length))]);
  const bytes = [...files].reduce((sum, file) => sum + gzipSync(readFileSync(join(DIST, file))).length, 0);
  return { bytes, text: `${figure(text / 1000)} s`, result: `${figure(result / 1000)} s` };
}

async function typing() {
  const times = [];
  for (const lab of Object.keys(groupOfLabs())) {
    const page = await open(lab);
    times.push(...(await keystrokes(page, 20)));
    await page.close();
  }
  report("Keystroke to repaint, 95th percentile over every lab's first example", quantile(times, 0.95), " ms", 50);
}

/** Plays two steps from the middle of every tab of every lab's first example, on a processor four times slower. */
async function animation() {
  const times = [];
  for (const lab of Object.keys(groupOfLabs())) {
    const page = await open(lab);
    await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
    for (const tab of await page.locator(".tab-row [role=tab]").all()) {
      await tab.click();
      await page.locator(".result:not(.busy)").waitFor();
      if ((await page.locator(".track input").count()) === 0) continue;
      const steps = Number(await page.locator(".track input").getAttribute("max"));
      await untilPainted(page, { seek: Math.max(0, Math.floor(steps / 2) - 1) });
      for (let step = 0; step < Math.min(steps, 2); step++) times.push(...(await page.evaluate(framesOfNextStep)));
    }
    await page.close();
  }
  const share = (100 * times.filter((ms) => ms < 33).length) / times.length;
  row(
    "Frames of an animated step that take under 33 ms, throttled",
    `${figure(share)}%`,
    share >= 95 ? "≥ 95%" : "≥ 95%, missed",
  );
}

/** Runs in the page: the time between frames, from the key to the end of the animation. */
async function framesOfNextStep() {
  const frame = () => new Promise(requestAnimationFrame);
  const times = [];
  let last = await frame();
  dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
  while (times.length < 2 || document.querySelector(".result.busy, .motion-layer")) {
    const now = await frame();
    times.push(now - last);
    last = now;
  }
  return times;
}

async function largeGrammar() {
  const page = await open("lr?source=S-%3Ea&view=table");
  await page.locator(".cm-content").press("ControlOrMeta+a");
  const tasks = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const long = [];
    new PerformanceObserver((list) => long.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: "longtask",
    });
    return long;
  });
  const paste = await untilPainted(page, { paste: readFileSync(postgres, "utf8") });
  await page.waitForTimeout(1_000);
  await page.locator(".cm-content").press("ControlOrMeta+End");
  for (const type of [" ", "", " ", ""]) await untilPainted(page, { type }).then(() => page.waitForTimeout(400));
  await page.locator(".stage .scroll").first().hover();
  for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(300, 2_000).then(() => page.waitForTimeout(50));
  const long = await tasks.jsonValue();
  await page.close();
  report("postgres.y, paste to table on screen", paste, " ms");
  report("the same, against native Bison", paste / timed(`bison -Wnone -o out.c '${postgres}'`).ms, "×", 0.5);
  row(
    "Main-thread tasks over 50 ms while pasting, typing in and scrolling it",
    long.map((ms) => `${figure(ms)} ms`).join(", ") || "none",
    long.length > 0 ? "none, missed" : "none",
  );
}

async function longTrace() {
  const page = await open(`lr?source=S-%3ESa%7Ca&view=parse&input=${"a".repeat(50_000)}`);
  const times = [];
  for (const seek of [1, 99_000, 31_415, 77_777, 50_000]) times.push(await untilPainted(page, { seek }));
  report("Slowest of five jumps in a 100,000-step parse", Math.max(...times), " ms");
  await page.close();
}

async function longUse() {
  const page = await open("lr");
  const inspector = await page.context().newCDPSession(page);
  const heap = async () => {
    await inspector.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await inspector.send("Runtime.getHeapUsage");
    return (usedSize + backingStorageSize) / 1e6;
  };
  await keystrokes(page, 400);
  const before = await heap();
  await keystrokes(page, 3_600);
  report("Growth of the page's heap over 3,600 more edits", (await heap()) - before, " MB");
  await page.close();
}

heading("First visit to", "Download", "At 1.6 Mbit/s: text, result", "At 10 Mbit/s: text, result", "Goal");
for (const lab of ["regex", "lr", "yacc", "optimize", "compile"]) {
  const [slow, fast] = [await firstVisit(lab, 1.6), await firstVisit(lab, 10)];
  const times = [slow, fast].map(({ text, result }) => `${text}, ${result}`);
  row(`\`${lab}\``, `${figure(slow.bytes / 1000)} kB`, ...times, against(slow.bytes / 1000, 1100, " kB"));
}

heading("In the page", "Figure", "Goal");
await typing();
await animation();
if (existsSync(postgres)) await largeGrammar();
await longTrace();
await longUse();
await browser.close();
site.close();
