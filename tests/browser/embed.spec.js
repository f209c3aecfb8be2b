import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../scripts/site/server.js";
import { DIST, expect, fragment, Lab, test as base } from "./support.js";

/** `host(html, files)` opens a page of a course site, on a second origin. */
const test = base.extend({
  host: async ({ page }, use) => {
    const folder = mkdtempSync(join(tmpdir(), "course-"));
    const server = await serve(folder);
    await use(async (html, files = {}) => {
      const head = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">';
      for (const [name, text] of Object.entries({ "index.html": head + html, ...files }))
        writeFileSync(join(folder, name), text);
      await page.goto(server.url);
    });
    server.close();
    rmSync(folder, { recursive: true });
  },
});

const inFrame = (page, title) => new Lab(page.frameLocator(`iframe[title="${title}"]`));

test("the example course page works from another origin, and leaves its host alone", async ({ host, page, site }) => {
  const example = readFileSync(join(DIST, "course-example.html"), "utf8");
  await host(example.replace(/src="(embed\.js|index\.html)/g, `src="${site}$1`));
  const hostState = () =>
    page.evaluate(() => [
      history.length,
      location.href,
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
    ]);
  const before = await hostState();

  const parser = inFrame(page, "SLR parsing");
  await expect(parser.verdict).toContainText("SLR(1): 6 states");
  expect(await page.evaluate(() => [document.activeElement.tagName, scrollY])).toEqual(["BODY", 0]);
  await expect(page.locator('iframe[title="A scanner"]')).toHaveCount(0);
  await parser.tab("Table");
  await parser.source.fill("S -> a");
  await expect(parser.verdict).toContainText("3 states");

  await page.locator("dragon-lab[single]").scrollIntoViewIfNeeded();
  const figure = inFrame(page, "A DFA");
  await figure.button("Previous step").click();
  await expect(figure.page.getByRole("tab")).toHaveCount(0);
  await expect(figure.source).toHaveAttribute("aria-readonly", "true");
  await expect(figure.source).toBeVisible();

  await page.locator('dragon-lab[lab="lex"]').scrollIntoViewIfNeeded();
  const scanner = inFrame(page, "A scanner");
  await expect(scanner.source).toContainText("#include <stdio.h>");
  await expect(scanner.page.locator(".stage")).toContainText("<3> pears and <14> plums");

  await page.locator("iframe[sandbox]").scrollIntoViewIfNeeded();
  await expect(inFrame(page, "FIRST and FOLLOW").verdict).toContainText("LL(1)");
  expect(await hostState()).toEqual(before);
});

test("an element sizes itself to its lab, and takes its text from src", async ({ host, page, site }) => {
  const element = '<dragon-lab lab="lr" src="g.txt" readonly style="width: 400px"></dragon-lab>';
  await host(`<script src="${site}embed.js"></script>${element}`, { "g.txt": "S -> a S | b" });
  const lab = inFrame(page, "Dragonlab");
  await lab.ready();
  await expect(lab.verdict).toContainText("5 states");
  await expect(lab.source).toHaveAttribute("aria-readonly", "true");
  const spare = () => lab.page.locator("html").evaluate((root) => root.scrollHeight - innerHeight);
  await expect.poll(spare).toBe(0);
  expect((await page.locator("iframe").boundingBox()).height).toBeGreaterThan(700);
});

test("both of Share's snippets give the same work again", async ({ lab, host, page }) => {
  for (const source of ["S -> '<b>' S\n  | '&amp;'", "S -> '</script>' | '<!--'"]) {
    await lab.open("lr", { source, tests: "<b>\n&amp;", view: "table", step: 2 });
    const verdict = await lab.verdict.textContent();
    await lab.button("Share").click();
    for (const snippet of await Promise.all(
      [/With a script/, /plain iframe/].map((name) => page.getByLabel(name).inputValue()),
    )) {
      await host(snippet);
      const embedded = new Lab(page.frameLocator("iframe"));
      await embedded.ready();
      await expect(embedded.page.locator(".cm-line")).toHaveText(source.split("\n"));
      await expect(embedded.verdict).toHaveText(verdict);
      await expect(embedded.position).toHaveText(/^2\//);
      await expect(embedded.page.locator(".tests tr")).toHaveCount(2);
    }
  }
});

test("a sandboxed frame works with storage blocked", async ({ host, page, site }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("", "SecurityError");
      },
    });
  });
  const src = site + fragment("lr", { source: "S -> a", embed: 1 });
  await host(
    `<iframe title="Lab" sandbox="allow-scripts allow-same-origin" width="1100" height="680" src="${src}"></iframe>`,
  );
  const lab = inFrame(page, "Lab");
  await lab.ready();
  await lab.source.fill("S -> a a");
  await expect(lab.verdict).toContainText("4 states");
  await expect(lab.page.getByRole("alert")).toHaveCount(0);
});

test("api.js can be imported from another origin, and has types", async ({ host, page, site }) => {
  await host("<p>Marks</p>");
  const ask = async (address) => (await import(address)).run({ lab: "regex", source: "(a|b)*abb" });
  expect((await page.evaluate(ask, `${site}api.js`)).facts.min_states).toBe(4);
  expect(readFileSync(join(DIST, "api.d.ts"), "utf8")).toContain("function run(request: Request): Promise<Report>");
});
