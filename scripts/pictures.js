// Makes the pictures of the README and the manual from the site in dist/: node scripts/pictures.js

import { chromium } from "@playwright/test";
import { writeFileSync } from "node:fs";
// @ts-expect-error The package has no types.
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { onPath } from "./site/browsers.js";
import { serve } from "./site/server.js";

const FRAME_MS = 70;
const PAUSE_MS = 1_300;
const LISTS = "S -> ( L ) | a\nL -> L , S | S";
const LL1_LISTS = "S -> ( L ) | a\nL -> S L'\nL' -> , S L' | ε";

const site = await serve(process.env.DIST ?? "dist");
const browser = await chromium.launch({ executablePath: onPath("chromium") });

/**
 * @param {string} lab
 * @param {Record<string, string>} parameters
 * @param {{ width: number, height: number }} viewport
 */
async function open(lab, parameters, viewport) {
  const page = await browser.newPage({ viewport, serviceWorkers: "block" });
  const query = Object.entries(parameters).map((pair) => pair.map(encodeURIComponent).join("="));
  await page.goto(`${site.url}#/${lab}?${query.join("&")}`);
  await page.locator(".cm-editor").waitFor();
  await page.waitForTimeout(500);
  return page;
}

/**
 * @param {string} name
 * @param {string} lab
 * @param {Record<string, string>} parameters
 */
async function still(name, lab, parameters) {
  const page = await open(lab, parameters, { width: 1200, height: 620 });
  await page.screenshot({ path: `docs/pictures/${name}.png` });
  await page.close();
}

/** Each step's animation is stopped, and wound on by hand, so that the frames are even on any machine. */
async function filmParse() {
  const source = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
  const parameters = { source, input: "id * id", method: "slr", view: "parse", step: "0", embed: "1", single: "1" };
  const page = await open("lr", parameters, { width: 760, height: 640 });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Animation.enable");
  const frames = [{ png: await page.screenshot(), delay: PAUSE_MS }];
  for (let step = 1; step <= 9; step++) {
    await devtools.send("Animation.setPlaybackRate", { playbackRate: 0 });
    await page.keyboard.press("ArrowRight");
    await page.locator(".motion-layer").waitFor({ state: "attached" });
    const animations = await page.evaluateHandle(() => document.getAnimations());
    const end = await animations.evaluate((all) =>
      Math.max(...all.map((it) => Number(it.effect?.getComputedTiming().endTime))),
    );
    for (let time = 0; time < end; time += FRAME_MS) {
      await animations.evaluate((all, now) => all.forEach((it) => (it.currentTime = now)), time);
      frames.push({ png: await page.screenshot(), delay: FRAME_MS });
    }
    await devtools.send("Animation.setPlaybackRate", { playbackRate: 100 });
    await page.locator(".motion-layer").waitFor({ state: "detached" });
    frames.push({ png: await page.screenshot(), delay: PAUSE_MS });
  }
  return frames.map(({ png, delay }) => ({ image: PNG.sync.read(png), delay }));
}

/**
 * A pixel that is as it was in the frame before is left transparent, which keeps the file small.
 * @param {{ image: PNG, delay: number }[]} frames
 */
function gif(frames) {
  const sample = Buffer.concat(frames.filter((_, index) => index % 15 === 7).map(({ image }) => image.data));
  const palette = gifenc.quantize(new Uint8Array(sample), 127);
  const [encoder, transparentIndex] = [gifenc.GIFEncoder(), palette.length];
  /** @type {Uint8Array | undefined} */
  let before;
  for (const { image, delay } of frames) {
    /** @type {Uint8Array} */
    const colours = gifenc.applyPalette(new Uint8Array(image.data), palette);
    const changed = colours.map((colour, index) => (before?.[index] === colour ? transparentIndex : colour));
    const first = before ? {} : { palette: [...palette, [0, 0, 0]] };
    encoder.writeFrame(changed, image.width, image.height, {
      ...first,
      delay,
      transparent: true,
      transparentIndex,
      dispose: 1,
    });
    before = colours;
  }
  encoder.finish();
  return encoder.bytes();
}

await still("first-follow", "grammar", { source: LISTS, view: "sets" });
await still("left-recursion", "transform", { source: LISTS, apply: "left-recursion", view: "steps" });
await still("ll1-table", "ll1", { source: LL1_LISTS, view: "table" });
await still("ll1-parse", "ll1", { source: LL1_LISTS, input: "(a,a)", view: "parse", step: "6" });
writeFileSync("docs/pictures/lr-parse.gif", gif(await filmParse()));
await browser.close();
site.close();
