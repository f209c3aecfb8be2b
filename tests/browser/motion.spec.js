import { expect, LABS, test } from "./support.js";

const PARSE = { source: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", input: "id + id * id", view: "parse" };

/** Starts to watch the page. The function that it returns stops that, and gives what each painted frame showed. */
async function watch(page) {
  const frames = await page.evaluateHandle(() => {
    const seen = [];
    const place = (element) => element.getBoundingClientRect().toJSON();
    const isShown = (element) => getComputedStyle(element).opacity > 0.5;
    const look = () => {
      const flying = [...document.querySelectorAll(".travelling")].filter(isShown);
      seen.push({
        words: flying.flatMap((sprite) =>
          [...sprite.querySelectorAll(".word")].map((word) => ({ text: word.textContent, ...place(word) })),
        ),
        markers: [...document.querySelectorAll(".runner")].filter(isShown).map(place),
        brackets: [...document.querySelectorAll(".bracket")].filter(isShown).map(place),
        animations: document.getAnimations().length,
      });
      if (!seen.isOver) requestAnimationFrame(look);
    };
    look();
    return seen;
  });
  return async () => {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    await expect(page.locator(".motion-layer")).toHaveCount(0);
    return frames.evaluate((seen) => ((seen.isOver = true), [...seen]));
  };
}

/** Presses a button of the player at half speed, so that a busy machine still paints frames on the way. */
async function film(lab, button, position) {
  const speed = lab.page.getByTitle("Speed");
  while ((await speed.textContent()) !== "½×") await speed.click();
  const stop = await watch(lab.page);
  await lab.button(button).click();
  await expect(lab.position).toHaveText(position);
  return stop();
}

const boxes = (page, strip) => page.locator(".strip").nth(strip).locator(".box");

test("a shifted token slides from the input to the stack, and back again @main", async ({ lab, page }) => {
  await lab.open("lr", { ...PARSE, step: 4 });
  const heights = (frames) => frames.flatMap(({ words }) => words.filter(({ text }) => text === "+").map(({ y }) => y));
  const up = heights(await film(lab, "Next step", "5/14"));
  const [stack, input] = [await boxes(page, 1).last().boundingBox(), await boxes(page, 2).first().boundingBox()];
  expect(up.some((y) => y > stack.y + 10 && y < input.y)).toBe(true);
  expect(up).toEqual(up.toSorted((a, b) => b - a));
  await expect(boxes(page, 1)).toHaveText(["$", "E", "+"]);

  const down = heights(await film(lab, "Previous step", "4/14"));
  expect(down.at(-1)).toBeGreaterThan(down[0]);
  await expect(boxes(page, 1)).toHaveText(["$", "E"]);
});

test("a handle is bracketed before it leaves, and cause and effect have different marks", async ({ lab, page }) => {
  await lab.open("lr", { ...PARSE, step: 11 });
  const [first, last] = [await boxes(page, 1).nth(3).boundingBox(), await boxes(page, 1).nth(5).boundingBox()];
  const frames = await film(lab, "Next step", "12/14");
  const [bracket] = frames.find(({ brackets, words }) => brackets.length > 0 && words.length === 0).brackets;
  expect([bracket.left, bracket.right].map(Math.round)).toEqual([first.x, last.x + last.width].map(Math.round));
  await expect(lab.panel("table").locator("td.cause")).toHaveText("r3");
  await expect(lab.panel("table").locator("td.lit")).toHaveText("9");
});

test("in a goto, the item flies to the new set and its dot passes the symbol", async ({ lab }) => {
  // The first two steps make I0 and I1. The third is goto(I0, a).
  await lab.open("lr", { source: "S -> a", view: "items", step: 2 });
  const frames = (await film(lab, "Next step", /^3\//)).filter(({ words }) => words.some(({ text }) => text === "•"));
  const dotIsFirst = ({ words }) => words.find(({ text }) => text === "•").x < words.find(({ text }) => text === "a").x;
  expect([frames[0], frames.at(-1)].map(dotIsFirst)).toEqual([true, false]);
});

test("a marker runs along the edge that a string takes", async ({ lab }) => {
  await lab.open("automaton", { source: "start: p\nfinal: q\np a q", input: "a", view: "run", step: 1 });
  await lab.button("To the beginning").click();
  const places = [];
  for (const step of [1, 2]) {
    const frames = await film(lab, "Next step", new RegExp(`^${step}/`));
    places.push(...frames.flatMap(({ markers }) => markers.map(({ x }) => x)));
  }
  expect(new Set(places).size).toBeGreaterThan(2);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});

test("what stays keeps its element and its focus", async ({ lab, page }) => {
  await lab.open("lr", { ...PARSE, step: 4 });
  const cell = await lab.panel("table").locator("td", { hasText: "acc" }).elementHandle();
  const leaf = await lab.panel("parse-tree").locator(".node").last().elementHandle();
  await cell.focus();
  await page.getByLabel("Position").evaluate((slider) => {
    slider.value = 9;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await expect(lab.position).toHaveText("9/14");
  expect(await page.evaluate(([a, b]) => [a === document.activeElement, b.isConnected], [cell, leaf])).toEqual([
    true,
    true,
  ]);
});

test("nothing moves under reduced motion, for a held key, or for the slider", async ({ lab, page }) => {
  await lab.open("lr", { ...PARSE, step: 4 });
  const stop = await watch(page);
  await page.evaluate(() => dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", repeat: true })));
  await expect(lab.position).toHaveText("5/14");
  await page.getByLabel("Position").fill("6");
  await expect(lab.position).toHaveText("6/14");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lab.button("Next step").click();
  await expect(lab.position).toHaveText("7/14");
  expect((await stop()).filter(({ animations }) => animations > 0)).toEqual([]);
  await expect(page.locator(".stage .lit").first()).toBeVisible();
});

test("Play stays longer on a step whose sentence is longer", async ({ lab, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lab.open("lr", { ...PARSE, step: 0 });
  await page.evaluate(() => {
    const wait = setTimeout;
    window.waits = [];
    // The player's waits are noted and cut short. The others are the workers' time limits.
    const isPlayers = (time) => time > 1_000 && ![2_000, 60_000].includes(time);
    window.setTimeout = (then, time) =>
      isPlayers(time) ? (window.waits.push(time), wait(then, 100)) : wait(then, time);
  });
  await lab.button("Play").click();
  await expect(lab.position).toHaveText("14/14");
  // A shift has ten words, and a reduction twenty.
  const [shift, reduction] = await page.evaluate(() => [...new Set(window.waits)]);
  expect(reduction).toBeGreaterThan(shift * 1.5);
  await expect(lab.button("Play")).toBeVisible();
});

for (const id of LABS) {
  test(`${id}: animated steps leave the same panels as a jump does`, async ({ lab, page }) => {
    await lab.open(id);
    const panels = () =>
      page
        .locator(".stage .body")
        .evaluateAll((bodies) => bodies.map((body) => [body.textContent, body.querySelectorAll("*").length]));
    for (const tab of await page.locator(".tab-row [role=tab]").all()) {
      await tab.click();
      await expect(tab).toHaveAttribute("aria-selected", "true");
      await lab.settled();
      if ((await lab.position.count()) === 0) continue;
      const last = Math.min(3, Number((await lab.position.textContent()).split("/")[1]) - 1);
      await page.getByLabel("Position").fill(String(last));
      await expect(lab.position).toHaveText(new RegExp(`^${last}/`));
      await lab.settled();
      const jumped = await panels();
      await lab.button("To the beginning").click();
      for (const [step, button] of [
        ...Array.from({ length: last + 1 }, (_, done) => [done + 1, "Next step"]),
        [last, "Previous step"],
      ]) {
        await lab.button(button).click();
        await expect(lab.position).toHaveText(new RegExp(`^${step}/`));
      }
      await expect.poll(panels, await tab.textContent()).toEqual(jumped);
    }
  });
}
