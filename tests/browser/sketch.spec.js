import { expect, fragment, overflow, seriousViolations, test } from "./support.js";

const BLANK = { source: "start: q0", view: "draw" };
/** Thirty states in a row: too long for any board. */
const CHAIN = ["start: q0", ...Array.from({ length: 29 }, (_, n) => `q${n} a q${n + 1}`)].join("\n");
const ROW = `${CHAIN}\nat: ${Array.from({ length: 30 }, (_, n) => `q${n} (${n * 120}, 0)`).join(", ")}`;

const state = (lab, name) => lab.page.getByRole("button", { name: new RegExp(`^State ${name}(,|$)`) });
const edge = (lab, from, to) => lab.page.getByRole("button", { name: `Edge from ${from} to ${to} on` });
const lines = (lab) => lab.source.locator(".cm-line");

/** The board is drawn anew after each edit, and an element that has just been replaced has no box. */
async function middle(locator) {
  const box = await locator.boundingBox();
  if (box === null) return middle(locator);
  const { x, y, width, height } = box;
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

async function answer(lab, name, text) {
  const field = lab.page.getByRole("textbox", { name, exact: true });
  await field.fill(text);
  await field.press("Enter");
  await expect(field).toBeHidden();
}

/** The size on screen of the smallest text in the drawings under `root`, or 0 if there is none. */
function smallestText(root) {
  return root.evaluate((element) => {
    const sizes = [...element.querySelectorAll(".drawing :is(text, tspan)")].map((text) => {
      const drawing = text.closest("svg");
      const [shown, drawn] = [drawing.getBoundingClientRect(), drawing.viewBox.baseVal];
      const scale = Math.min(shown.width / drawn.width, shown.height / drawn.height);
      return parseFloat(getComputedStyle(text).fontSize) * scale;
    });
    return sizes.length > 0 ? Math.min(...sizes) : 0;
  });
}

/** Those of the selectors that find nothing, or something that the board's edge or its zoom buttons cut. */
function clipped(page, ...selectors) {
  return page.locator(".board").evaluate((board, all) => {
    const [room, zoom] = [board, board.querySelector(".zoom")].map((element) => element.getBoundingClientRect());
    return all.filter((selector) => {
      const box = board.querySelector(selector)?.getBoundingClientRect();
      if (!box?.width) return true;
      const isInside = box.left >= room.left && box.right <= room.right && box.top >= room.top;
      return !isInside || box.bottom > room.bottom || (box.right > zoom.left && box.bottom > zoom.top);
    });
  }, selectors);
}

/** The states that the box for typing lies over. */
function covered(page) {
  return page.locator(".prompt-box").evaluate((prompt) => {
    const a = prompt.getBoundingClientRect();
    const isUnder = (node) => {
      const b = node.getBoundingClientRect();
      return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    };
    return [...document.querySelectorAll(".board .node")].filter(isUnder).map((node) => node.ariaLabel);
  });
}

/** The sides on which a scrolling element is darker at its edge than further in, going by a screenshot. */
async function shadedSides(scroller) {
  // Its content is left out, so that no line or letter is taken for a shadow.
  const png = await scroller.screenshot({ style: ":is(.frame, .form) > * { opacity: 0 } .feedback { opacity: 0 }" });
  return scroller.evaluate(
    async (_, bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const light = (x) => canvas.getImageData(x, image.height >> 1, 1, 1).data[0];
      const sides = Object.entries({ left: 3, right: image.width - 4 });
      return sides.filter(([, x]) => light(x) < light(image.width >> 1) - 15).map(([side]) => side);
    },
    [...png],
  );
}

test("draws a machine with the mouse, converts it and runs a string @main", async ({ lab, page }) => {
  await lab.open("automaton", BLANK);
  const [x, y] = await middle(state(lab, "q0"));
  await page.mouse.dblclick(x + 220, y);
  await expect(state(lab, "q1")).toBeFocused();
  await lab.button("Final").click();
  await expect(state(lab, "q1")).toHaveAccessibleName("State q1, final");

  await state(lab, "q0").click();
  await drag(page, await middle(page.locator(".handle")), [x + 220, y]);
  await answer(lab, "Label", "a");
  await lab.button("Connect").click();
  await state(lab, "q0").click();
  await answer(lab, "Label", "a,b");
  await expect(lines(lab)).toHaveText(["start: q0", "final: q1", "q0 a q1", "q0 a, b q0", /^at: q0 \(/]);
  await expect(lab.verdict).toContainText("an NFA with 2 states");

  await drag(page, [x + 220, y], [x + 220, y + 120]);
  await expect.poll(async () => Math.abs((await middle(state(lab, "q1")))[1] - y - 120)).toBeLessThan(10);
  expect(Math.abs((await middle(state(lab, "q0")))[0] - x)).toBeLessThan(2);
  expect(await seriousViolations(page)).toEqual([]);

  await lab.tab("DFA");
  await expect(lab.panel("table")).toContainText("{q0, q1}");
  await lab.input.fill("bba");
  await lab.tab("Run");
  await expect(lab.sentence).toContainText("q1 is final: accepted");

  await lab.tab("Draw");
  await lab.button("Undo").click();
  await expect
    .poll(async () => (await middle(state(lab, "q1")))[1] - (await middle(state(lab, "q0")))[1])
    .toBeLessThan(10);
});

test("draws by keyboard alone, with undo and redo", async ({ lab, page }) => {
  await lab.open("automaton", BLANK);
  await state(lab, "q0").focus();
  for (const key of ["n", "f", "ArrowDown", "c"]) await page.keyboard.press(key);
  await expect(page.locator(".hint")).toContainText("Choose the state");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await answer(lab, "Label", "");
  await expect(lines(lab)).toHaveText(["start: q0", "final: q1", "q1 ε q0", /^at: /]);

  await page.keyboard.press("Enter");
  await page.getByRole("textbox", { name: "Name" }).fill("q1");
  await page.keyboard.press("Enter");
  await expect(page.locator(".hint")).toContainText("Another state is called");
  await answer(lab, "Name", "<b>");
  await expect(state(lab, "<b>")).toBeFocused();

  await edge(lab, "q1", "<b>").focus();
  await page.keyboard.press("Delete");
  await expect(edge(lab, "q1", "<b>")).toBeHidden();
  await page.keyboard.press("Control+z");
  await expect(edge(lab, "q1", "<b>")).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(state(lab, "q0")).toBeVisible();
  await page.keyboard.press("Control+y");
  await expect(lines(lab).first()).toHaveText('start: "<b>"');
});

test("follows the text, and leaves a broken or read-only one alone", async ({ lab, page }) => {
  await lab.open("automaton", BLANK);
  await lab.source.fill("    a\n->p  r\n*r   p");
  await expect(edge(lab, "r", "p")).toBeVisible();
  await lab.source.fill("start: p\np a");
  await expect(page.locator(".hint")).toContainText("not a transition");
  await expect(lab.button("Add state")).toBeDisabled();
  await lab.source.fill("");
  await lab.button("Add state").click();
  await expect(state(lab, "q0")).toHaveAccessibleName("State q0, start");

  await page.goto(`${page.url()}&readonly=1`);
  await expect(lab.button("Add state")).toBeHidden();
  await state(lab, "q0").press("Delete");
  await expect(state(lab, "q0")).toBeVisible();
});

test("New empties the board, and Undo brings the automaton back", async ({ lab, page }) => {
  await lab.open("automaton", { source: "start: p\nfinal: r\np a r", view: "draw" });
  await expect(edge(lab, "p", "r")).toBeVisible();
  await lab.button("New").click();
  await expect(page.locator(".board .node")).toHaveCount(0);
  await expect(page.locator(".hint")).toContainText("Undo brings back");
  await expect(lab.button("New")).toBeDisabled();
  await lab.button("Add state").click();
  await expect(state(lab, "q0")).toHaveAccessibleName("State q0, start");

  await lab.button("Undo").click();
  await expect(page.locator(".board .node")).toHaveCount(0);
  await lab.button("Undo").click();
  await expect(lines(lab)).toHaveText(["start: p", "final: r", "p a r"]);
  await expect(edge(lab, "p", "r")).toBeVisible();

  await lab.source.fill("start: p\np a");
  await expect(lab.button("Add state")).toBeDisabled();
  await lab.button("New").click();
  await expect(lab.button("Add state")).toBeEnabled();
});

test("a long automaton keeps readable text, until the user asks for all of it", async ({ lab, page }) => {
  const board = page.locator(".board");
  await page.setViewportSize({ width: 1024, height: 768 });
  await lab.open("automaton", { source: ROW, view: "draw" });
  await expect.poll(() => smallestText(board)).toBeGreaterThanOrEqual(11);
  await expect.poll(() => clipped(page, "[data-node='0']")).toEqual([]);

  await lab.button("Presentation mode").click();
  await expect.poll(() => smallestText(board)).toBeGreaterThanOrEqual(18);
  await state(lab, "q29").focus();
  await expect.poll(() => clipped(page, ".node.selected", ".handle")).toEqual([]);
  expect(await smallestText(board)).toBeGreaterThanOrEqual(18);

  await lab.button("Fit").click();
  await expect.poll(() => clipped(page, "[data-node='0']", "[data-node='29']")).toEqual([]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("draws by touch", async ({ lab, page }) => {
    await lab.open("automaton", BLANK);
    await lab.button("Add state").tap();
    await expect(state(lab, "q1")).toBeVisible();
    await state(lab, "q0").tap();
    await lab.button("Connect").tap();
    await state(lab, "q1").tap();
    await answer(lab, "Label", "0-9");
    await expect(edge(lab, "q0", "q1")).toHaveAccessibleName("Edge from q0 to q1 on [0-9]");

    const [x, y] = await middle(state(lab, "q1"));
    const screen = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x, y });
    for (const up of [30, 60, 90]) await touch("touchMove", { x, y: y - up });
    await touch("touchEnd");
    await expect.poll(async () => y - (await middle(state(lab, "q1")))[1]).toBeGreaterThan(75);
    expect(await overflow(page)).toBe(0);
  });

  test("has one row of tools, help for fingers, and a page that does not scroll", async ({ lab, page }) => {
    await lab.open("automaton", BLANK);
    const hint = page.locator(".hint");
    await expect(hint).toContainText("Double-tap");
    const steps = [
      [state(lab, "q0"), "Drag the state"],
      [lab.button("Connect"), "Tap the state"],
      [state(lab, "q0"), "tap OK"],
    ];
    for (const [target, advice] of steps) {
      await target.tap();
      await expect(hint).toContainText(advice);
      await expect(hint).not.toContainText(/click|key|Enter|Tab/);
    }
    await lab.button("OK").tap();
    await expect(edge(lab, "q0", "q0")).toHaveAccessibleName("Edge from q0 to q0 on ε");

    for (const button of await page.locator(".drawing-tools button").all()) {
      const { x, width, height } = await button.boundingBox();
      expect(width).toBeGreaterThanOrEqual(36);
      expect(height).toBeGreaterThanOrEqual(44);
      expect(x + width).toBeLessThan(391);
    }
    expect((await page.locator(".drawing-tools").boundingBox()).height).toBeLessThan(50);
    expect((await page.locator(".board").boundingBox()).height).toBeGreaterThan(844 / 2);
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThanOrEqual(844);
    expect(await overflow(page)).toBe(0);
    expect(await seriousViolations(page)).toEqual([]);
  });

  test("every state that the button adds is wholly in sight, and can be read", async ({ lab, page }) => {
    await lab.open("automaton", { view: "draw" });
    await lab.button("New").tap();
    await expect(page.locator(".board .node")).toHaveCount(0);
    for (let number = 0; number < 16; number++) {
      await lab.button("Add state").tap();
      await expect(state(lab, `q${number}`)).toBeFocused();
      await expect.poll(() => clipped(page, ".node.selected", ".handle")).toEqual([]);
      await expect.poll(() => smallestText(page.locator(".board"))).toBeGreaterThanOrEqual(11);
    }
  });

  test("a double tap at the board's edge adds a state that is wholly in sight", async ({ lab, page }) => {
    await lab.open("automaton", { view: "draw" });
    const screen = await page.context().newCDPSession(page);
    // The last is beside the zoom buttons.
    const places = [
      [0.02, 0.02],
      [0.98, 0.02],
      [0.02, 0.98],
      [0.98, 0.82],
    ];
    for (const [across, down] of places) {
      await lab.button("New").tap();
      await expect(page.locator(".board .node")).toHaveCount(0);
      await expect(lab.verdict).toContainText("Draw or type");
      const { x, y, width, height } = await page.locator(".board").boundingBox();
      const finger = [{ x: x + across * width, y: y + down * height }];
      // The times are given, so that a busy machine cannot make two single taps of it.
      const now = Date.now() / 1000;
      for (const [index, touchPoints] of [finger, [], finger, []].entries()) {
        const type = touchPoints.length > 0 ? "touchStart" : "touchEnd";
        await screen.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp: now + index * 0.05 });
      }
      await expect(state(lab, "q0")).toHaveAccessibleName("State q0, start");
      // The only edge is the start arrow.
      await expect.poll(() => clipped(page, ".node", ".edge", ".handle")).toEqual([]);
    }
  });

  test("the label box covers no state, and stays on the board", async ({ lab, page }) => {
    await lab.open("automaton", {
      source: "start: p\np a r\nr a s\nat: p (0, 0), r (90, 0), s (90, 90)",
      view: "draw",
    });
    for (const [from, to] of ["rp", "sr", "ps", "pp"]) {
      await state(lab, from).tap();
      await lab.button("Connect").tap();
      await expect(page.locator(".hint")).toContainText("Tap the state");
      await state(lab, to).tap();
      await expect.poll(() => covered(page)).toEqual([]);
      await expect.poll(() => clipped(page, ".prompt-box")).toEqual([]);
      await answer(lab, "Label", "b");
      await expect(edge(lab, from, to)).toBeVisible();
    }
  });

  test("a long automaton opens at its start state, with readable text", async ({ lab, page }) => {
    await lab.open("automaton", { source: CHAIN, view: "draw" });
    await expect.poll(() => smallestText(page.locator(".board"))).toBeGreaterThanOrEqual(11);
    await expect.poll(() => clipped(page, "[data-node='0']")).toEqual([]);
  });

  test("an exercise's drawing and table scroll, and show where there is more", async ({ page, site }) => {
    await page.goto(site + fragment("regex", { source: "(a|b)*abb", practice: 1, theme: "light" }));
    await page.locator(".practice:not(.busy) [data-key]").first().waitFor();
    const drawing = page.locator(".frame:has(.drawing)");
    await expect.poll(() => smallestText(drawing)).toBeGreaterThanOrEqual(11);
    for (const scroller of [drawing, page.locator(".form")]) {
      await expect.poll(() => shadedSides(scroller)).toEqual(["right"]);
      await scroller.evaluate((element) => (element.scrollLeft = element.scrollWidth));
      await expect.poll(() => shadedSides(scroller)).toEqual(["left"]);
    }
    expect(await overflow(page)).toBe(0);

    await page.setViewportSize({ width: 1366, height: 768 });
    await expect.poll(() => shadedSides(drawing)).toEqual([]);
  });
});
