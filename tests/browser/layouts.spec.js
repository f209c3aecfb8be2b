// What can be seen, and read, on a laptop, a projector and a phone.

import { expect, LABS, overflow, test } from "./support.js";

test.use({ reducedMotion: "reduce" });

const EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const PARSE = { source: EXPRESSIONS, input: "id + id * id", view: "parse", step: 11 };
const SCREENS = {
  laptop: { width: 1366, height: 768, minText: 11 },
  projector: { width: 1024, height: 768, minText: 18 },
  phone: { width: 390, height: 844, minText: 11 },
  embed: { width: 700, height: 640, minText: 11 },
};

async function openOn(screen, lab, id, parameters = {}) {
  const { width, height } = SCREENS[screen];
  await lab.page.setViewportSize({ width, height });
  await lab.open(id, screen === "embed" ? { ...parameters, embed: 1 } : parameters);
  if (screen === "projector") await lab.button("Presentation mode").click();
}

/** The size on screen of the smallest text that any drawing shows. */
function smallestText(page) {
  return page.locator(".stage svg.drawing").evaluateAll((drawings) => {
    const shown = drawings
      .flatMap((svg) => [...svg.querySelectorAll("text, tspan")])
      .filter((text) => text.getClientRects().length > 0);
    return Math.min(
      99,
      ...shown.map((text) => parseFloat(getComputedStyle(text).fontSize) * text.closest("text").getScreenCTM().a),
    );
  });
}

for (const screen of ["laptop", "projector", "phone"]) {
  const { minText } = SCREENS[screen];

  test(`${screen}: the 22 CLR item sets can be read when finished, while being built, and zoomed out`, async ({
    lab,
    page,
  }) => {
    await openOn(screen, lab, "lr", { source: EXPRESSIONS, method: "clr", view: "items" });
    await expect.poll(() => smallestText(page)).toBeGreaterThanOrEqual(minText);
    await expect(page.locator('[data-node="0"] .heading')).toBeInViewport();
    for (const step of ["1", "20", "45"]) {
      await page.getByLabel("Position").fill(step);
      await expect(lab.position).toHaveText(`${step}/54`);
      await expect(page.locator(".stage .marker.lit").first()).toBeInViewport({ ratio: 0.9 });
      expect(await smallestText(page)).toBeGreaterThanOrEqual(minText);
    }
    await lab.button("Fit").click();
    await expect(page.locator('[data-node="0"] .item').first()).toBeHidden();
    expect(await smallestText(page)).toBeGreaterThanOrEqual(minText);
    await page.locator('[data-node="4"]').hover();
    await expect(page.locator(".card")).toContainText("F → ( • E )");
  });

  for (const id of LABS) {
    test(`${screen}: every tab of ${id} has readable drawings, with its sentence and player in sight`, async ({
      lab,
      page,
    }) => {
      await openOn(screen, lab, id);
      for (const tab of await page.locator(".tab-row [role=tab]").all()) {
        const name = await tab.textContent();
        await lab.tab(name);
        await lab.settled();
        if ((await lab.position.count()) > 0) {
          const middle = Math.ceil(Number((await lab.position.textContent()).split("/")[1]) / 2);
          await page.getByLabel("Position").fill(String(middle));
          await expect(lab.position).toHaveText(new RegExp(`^${middle}/`));
          for (const part of [lab.sentence, lab.button("Next step")])
            await expect(part, name).toBeInViewport({ ratio: 1 });
        }
        await expect.poll(() => smallestText(page), name).toBeGreaterThanOrEqual(minText);
        await expect(page.locator(".stage :is(.body, .board)").first(), name).toBeInViewport({ ratio: 0.95 });
        expect(await overflow(page), name).toBe(0);
      }
    });
  }
}

for (const screen of Object.keys(SCREENS)) {
  test(`${screen}: all that a parser's move touches is in sight, and the player never moves`, async ({ lab, page }) => {
    await openOn(screen, lab, "lr", PARSE);
    const touched = [
      lab.source,
      lab.sentence,
      page.locator(".strip .pointer").first(),
      page.locator(".strip .pointer").last(),
      lab.panel("trace").locator("tr.lit td").last(),
      lab.panel("table").locator("td.cause"),
      lab.panel("parse-tree").locator(".node.lit"),
    ];
    for (const thing of touched) await expect(thing).toBeInViewport({ ratio: 0.7 });

    await lab.button("To the beginning").click();
    const next = await lab.button("Next step").boundingBox();
    for (let step = 1; step <= 14; step++) {
      await page.mouse.click(next.x + next.width / 2, next.y + next.height / 2);
      await expect(lab.position).toHaveText(`${step}/14`);
      expect(await lab.button("Next step").boundingBox()).toEqual(next);
    }
  });
}

test("a clicker steps while presenting, wherever the focus is, and Escape ends it", async ({ lab, page }) => {
  await openOn("projector", lab, "lr", PARSE);
  await expect(lab.button("Examples")).toBeHidden();
  await page.keyboard.press("PageDown");
  await expect(lab.position).toHaveText("12/14");
  await lab.source.click();
  for (const position of ["11/14", "10/14"]) {
    await page.keyboard.press("PageUp");
    await expect(lab.position).toHaveText(position);
  }
  await lab.sentence.press("Escape");
  await expect(lab.button("Examples")).toBeVisible();
});

test("on a phone a panel enlarges, a long table shows that it goes on, and the editor unfolds", async ({
  lab,
  page,
}) => {
  await openOn("phone", lab, "lr", PARSE);
  await expect(lab.panel("table").locator(".viewport")).toHaveAttribute("data-more", /bottom/);
  await lab.panel("parse-tree").getByRole("button", { name: "Enlarge" }).click();
  await expect.poll(async () => (await lab.panel("parse-tree").boundingBox()).height).toBeGreaterThan(400);
  for (const node of await lab.panel("parse-tree").locator(".node").all()) await expect(node).toBeInViewport();

  await lab.tab("As a list");
  await expect(lab.panel("items").locator("tbody tr").first().locator("td").nth(2)).toBeInViewport({ ratio: 0.9 });
  await lab.source.click();
  await page.getByRole("radio", { name: "CLR(1)" }).check();
  await expect(lab.verdict).toContainText("22 states");
  await lab.button("Less").click();
  await expect(lab.button("Examples")).toBeHidden();
});

test("a folded sidebar still says how the text was guessed", async ({ lab }) => {
  await openOn("phone", lab, "grammar", { source: "S->aS|e" });
  await expect(lab.notices.locator("li").first()).toBeInViewport();
});

test("a tall diagram shows its kernels, and its closures on request", async ({ lab, page }) => {
  await openOn("laptop", lab, "lr", { source: EXPRESSIONS, method: "clr", view: "items" });
  const closureItem = page.locator('[data-node="0"] .item', { hasText: "F → • id" });
  await expect(closureItem).toBeHidden();
  await lab.button("Show closures").click();
  await expect(closureItem).toBeVisible();
});

test("drawings are set in the site's own face, whose widths the layout knows", async ({ lab, page }) => {
  await lab.open("lr", { source: "S -> a b c d e f", view: "items" });
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some((face) => /Dragonlab Mono/.test(face.family) && face.status === "loaded"),
      ),
    )
    .toBe(true);
  const item = page.locator('[data-node="0"] .item').last();
  const advance = await item.evaluate((text) => text.getComputedTextLength() / text.textContent.length / 13);
  expect(advance).toBeCloseTo(0.602, 2);
});

test("the keyboard reaches the player at once, and a screen reader hears where the parser is", async ({
  lab,
  page,
}) => {
  await lab.open("lr", PARSE);
  await page.keyboard.press("Tab");
  await expect(lab.button("Skip to the player")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(lab.button("Next step")).toBeFocused();
  const strips = await page.getByRole("tabpanel", { name: "Parse", exact: true }).locator(".strips").ariaSnapshot();
  expect(strips).toMatch(/F \(top of the stack\).*\$ \(current token\)/s);
});

test("in compile, a click in the editor selects a statement for every stage", async ({ lab, page }) => {
  await lab.open("compile", { source: "int main() {\n  int a = 6;\n  int b = a * 7;\n  return b;\n}" });
  await expect(lab.panel("source")).toHaveCount(0);
  await page.locator(".cm-line").nth(2).click();
  await expect(page.locator(".cm-lit")).toContainText("a * 7");
  const position = await lab.position.textContent();
  await page.locator(".tab-row [role=tab]").nth(1).click();
  await expect(page).toHaveURL(/view=front/);
  await lab.settled();
  await expect(lab.position).toHaveText(position);
  await expect(page.locator(".stage svg.drawing")).toBeVisible();
});
