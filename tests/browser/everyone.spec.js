import { expect, LABS, overflow, seriousViolations, test } from "./support.js";

test.use({ reducedMotion: "reduce" });

async function onEveryTab(lab, look) {
  for (const tab of await lab.page.locator(".tab-row [role=tab]").all()) {
    await tab.press("Enter");
    await expect(tab).toHaveAttribute("aria-selected", "true");
    await look(await tab.textContent());
  }
}

for (const id of LABS) {
  test(`${id}: every tab opens by keyboard, passes axe in both themes, and fits a phone`, async ({ lab, page }) => {
    test.slow();
    await lab.open(id);
    await onEveryTab(lab, async (tab) => {
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        expect(await seriousViolations(page), `${tab}, ${colorScheme}`).toEqual([]);
      }
    });
    await page.setViewportSize({ width: 390, height: 844 });
    await onEveryTab(lab, async (tab) => expect(await overflow(page), tab).toBe(0));
  });
}

test("the course map and the menus pass axe and fit a phone", async ({ lab, page, site }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(`${site}#/course`);
  await page.locator(".units").waitFor();
  expect([await seriousViolations(page), await overflow(page)]).toEqual([[], 0]);
  await lab.open("lr");
  await lab.button("More").click();
  for (const menu of ["Labs", "Saved", "Export", "Share", "How it works", "Examples", "Options", "Continue in"]) {
    await lab.button(menu).press("Enter");
    await expect(page.locator(".dropdown")).toBeVisible();
    expect([await seriousViolations(page), await overflow(page)], menu).toEqual([[], 0]);
    await page.keyboard.press("Escape");
    await expect(lab.button(menu)).toBeFocused();
  }
});

test("a drawing has a table equivalent, and steps are announced", async ({ lab, page }) => {
  await lab.open("lr", { source: "S -> a" });
  await lab.button("Show as a table").click();
  await expect(page.locator(".stage tbody tr")).toHaveText([/S → • a/, /S' → S •/, /S → a •/]);
  await expect(lab.sentence).toHaveAttribute("aria-live", "polite");
});

test("presentation mode enlarges everything and still fits the screen", async ({ lab, page }) => {
  await lab.open("lr", { view: "parse" });
  const size = () => lab.sentence.evaluate((sentence) => parseFloat(getComputedStyle(sentence).fontSize));
  const before = await size();
  await lab.button("Presentation mode").click();
  await expect.poll(size).toBeGreaterThan(before * 1.3);
  await expect(lab.sentence).toBeInViewport({ ratio: 1 });
  expect(await overflow(page)).toBe(0);
});
