import { expect, Lab, test, watchErrors } from "./support.js";

const EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

test("the first screen is a working example with a picture @main", async ({ lab, page, site }) => {
  const foreign = [];
  page.on(
    "request",
    (request) => !request.url().replace("blob:", "").startsWith(new URL(site).origin) && foreign.push(request.url()),
  );
  await page.goto(site);
  await lab.ready();
  await expect(page.locator("svg.drawing [data-node]")).toHaveCount(12);
  await expect(lab.verdict).toContainText("12 states");
  expect(foreign).toEqual([]);
});

test("type a grammar, step through a parse, and share it to the same step @main", async ({ lab, page, browser }) => {
  await lab.open("lr");
  await lab.source.fill("S->CC\nC->cC|d");
  await lab.input.fill("cdd");
  await page.getByRole("radio", { name: "CLR(1)" }).check();
  await expect(lab.verdict).toContainText("10 states");
  await expect(page.locator(".reading")).toContainText("C → c C");
  await lab.tab("Parse");
  await lab.button("To the beginning").click();
  for (let step = 0; step < 4; step++) await lab.button("Next step").click();
  await lab.button("Previous step").click();
  // Shift c, shift d, reduce by C → d; then four more moves and accept.
  await expect(lab.position).toHaveText("3/8");
  await expect(lab.sentence).toContainText("C → d");
  await expect(page.locator("td.cause", { hasText: "r3" })).toHaveCount(1);

  await lab.button("Share").click();
  const link = await page.getByLabel("Link to this work").inputValue();
  expect(link).toBe(await page.evaluate(() => location.href));
  const fresh = await (await browser.newContext()).newPage();
  const errors = watchErrors(fresh);
  const other = new Lab(fresh);
  await fresh.goto(link);
  await expect(other.position).toHaveText("3/8");
  await expect(other.sentence).toHaveText(await lab.sentence.textContent());
  expect(errors).toEqual([]);
  await fresh.context().close();
});

test("the arrow keys step and the space bar plays", async ({ lab, page }) => {
  await lab.open("ll1", { source: "S -> a S | b", input: "ab", view: "parse", step: 1 });
  await page.keyboard.press("ArrowRight");
  await expect(lab.position).toHaveText(/^2\//);
  await page.keyboard.press("ArrowLeft");
  await expect(lab.position).toHaveText(/^1\//);
  await page.keyboard.press("Space");
  await expect(lab.button("Pause")).toBeVisible();
  await expect(lab.position).toHaveText(/^(\d+)\/\1$/);
  await expect(lab.button("Play")).toBeVisible();
});

test("broken text is marked in place, and the last good result stays", async ({ lab, page }) => {
  await lab.open("lr", { source: EXPRESSIONS });
  await lab.source.fill("S -> a A\nA b c");
  await expect(lab.notices).toContainText("line 2");
  await expect(page.locator(".cm-lintRange-error, .cm-lintPoint-error").first()).toBeVisible();
  await expect(page.locator(".result.stale [data-node]")).toHaveCount(12);
  await lab.source.fill("S -> a");
  await expect(page.locator(".result:not(.stale) [data-node]")).toHaveCount(3);
});

test("a guess is said, and the other reading is one click away", async ({ lab, page }) => {
  await lab.open("grammar", { source: "S->aS|e" });
  await expect(page.locator(".reading")).toContainText("S → ε");
  await lab.notices.getByRole("button").first().click();
  await expect(page.locator(".reading")).toContainText("S → e");
});

test("a member of a set says why it is there, by mouse and by keyboard", async ({ lab, page }) => {
  await lab.open("grammar", { source: EXPRESSIONS, view: "follow" });
  await page.locator(".stage [data-asks]", { hasText: ")" }).first().click();
  await expect(page.locator(".player.reason")).toContainText("F → ( E )");
  await page.keyboard.press("Escape");
  await lab.button("Close the reason").click();
  await page.locator(".stage .body:has([data-asks])").first().focus();
  for (const key of ["Enter", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(page.locator(".player.reason")).toBeVisible();
});

test("pointing at a symbol lights it in every view", async ({ lab, page }) => {
  await lab.open("lr", { source: EXPRESSIONS, view: "table" });
  await page.locator(".reading .terminal", { hasText: "id" }).first().hover();
  await expect(page.locator(".stage thead .pointed")).toHaveText("id");
});

test("a rejected string says what was expected, and test strings each get a verdict", async ({ lab, page }) => {
  await lab.open("lr", { source: EXPRESSIONS, input: "id+*id" });
  await expect(lab.verdict).toContainText(/rejected.*expected.*\(.*id/s);
  await page.getByLabel("Test strings").fill("id\nid id\n(id)");
  await expect(page.locator(".tests tr")).toHaveText([/accepted/, /rejected/, /accepted/]);
  await page.locator(".tests").getByRole("button", { name: "(id)" }).click();
  await expect(lab.input).toHaveValue("(id)");
});

test("a drawing pans, zooms and fits", async ({ lab, page }) => {
  await lab.open("lr", { source: EXPRESSIONS });
  const box = () => page.locator("svg.drawing").boundingBox();
  await lab.button("Fit").click();
  const fitted = await box();
  await lab.button("Zoom in").click();
  await expect.poll(async () => (await box()).width).toBeGreaterThan(fitted.width);
  const zoomed = await box();
  await page.mouse.move(800, 400);
  await page.mouse.down();
  await page.mouse.move(900, 400, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Math.round((await box()).x - zoomed.x)).toBe(100);
  await lab.button("Fit").click();
  await expect.poll(box).toEqual(fitted);
});

test("work moves on to another lab with a click", async ({ lab, page }) => {
  await lab.open("grammar", { source: "S -> ( S ) S | ε" });
  await lab.button("Continue in").click();
  await page.locator(".next-labs .item", { hasText: "LL(1)" }).first().click();
  await expect(page).toHaveURL(/#\/ll1/);
  await expect(lab.source).toHaveText("S -> ( S ) S | ε");
});

test("a grammar with thousands of states can be searched and scrolled", async ({ lab, page }) => {
  // Each rule gives three states, besides the first and the accepting one.
  const source = Array.from({ length: 900 }, (_, n) => `s -> key${n} name end${n}`).join("\n");
  await lab.open("lr", { source, view: "table" });
  await expect(lab.verdict).toContainText("2,702 states");
  const table = page.locator(".stage .scroll:has(table.wide)");
  expect(await table.locator("td").count()).toBeLessThan(2_500);
  await table.evaluate((body) => body.scrollTo(0, body.scrollHeight));
  await expect(table.getByRole("rowheader", { name: "2701" })).toBeInViewport();
  await page.locator(".panel:has(table.wide)").getByRole("searchbox").fill("0 key777");
  await expect(table.locator("tbody tr")).toHaveText([/^0s779$/]);

  await lab.tab("Item sets");
  await page.locator(".stage").getByRole("searchbox").fill("779");
  await expect(page.locator('[data-node="779"]:not([data-travel])')).toContainText("key777");
  await page.locator('[data-travel="1679"]').click();
  await expect(page.locator('[data-travel="2579"]')).toBeVisible();
});
