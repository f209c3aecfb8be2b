import { expect, fragment, test } from "./support.js";

test("Reload, Back and Forward lose nothing @main", async ({ lab, page }) => {
  await lab.open("lr");
  await lab.source.fill("S -> a S | b");
  await lab.input.fill("ab");
  await lab.tab("Parse");
  await lab.button("Previous step").click();
  await expect(lab.position).toHaveText("4/5");
  await page.reload();
  await expect(lab.position).toHaveText("4/5");

  await lab.example("");
  await expect(lab.source).not.toHaveText("S -> a S | b");
  await page.evaluate(() => history.back());
  await expect(lab.source).toHaveText("S -> a S | b");
  await expect(lab.position).toHaveText("4/5");
  await page.evaluate(() => history.forward());
  await expect(lab.verdict).toContainText("12 states");
});

test("Share copies the link", async ({ lab, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await lab.open("regex", { source: "(a|b)*" });
  await lab.button("Share").click();
  await expect(page.getByText("Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(page.url());
  expect(link).toMatch(/[A-Za-z0-9]$/);
});

test("a damaged link says so and keeps what can be read", async ({ lab, page, site }) => {
  await page.goto(`${site}#/lr?source=S-%3Ea%20S%20%7C%20b&method=lr9&input=a%2`);
  await expect(page.getByRole("alert")).toContainText(/damaged.*input.*lr9/);
  await expect(lab.verdict).toContainText("5 states");
});

test("embed=1 hides the site's chrome", async ({ lab, page }) => {
  await lab.open("lr", { source: "S -> a", embed: 1 });
  await expect(page.getByRole("banner")).toHaveCount(0);
  await expect(lab.verdict).toContainText("3 states");
});

test("markup in a link stays text @main", async ({ lab, page, site }) => {
  const markup = "<img/src=x/onerror=alert(1)>";
  await lab.open("lr", { source: `S -> "${markup}" S | b`, input: `${markup} b`, tests: markup });
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await expect(tab).toHaveAttribute("aria-selected", "true");
    await expect(page.locator("img")).toHaveCount(0);
  }
  await expect(lab.verdict).toContainText(markup);
  await page.goto(site + fragment("lr", { method: markup, source: "S -> a" }));
  await expect(page.getByRole("alert")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
});

test("the policy lets no inline script run", async ({ lab, page, errors }) => {
  await lab.open("lr");
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
    return window.ran ?? false;
  });
  expect(ran).toBe(false);
  await expect.poll(() => errors.join()).toContain("Content Security Policy");
  errors.length = 0;
});

test("a reload in the middle of typing loses no key @main", async ({ lab, page }) => {
  await lab.open("grammar", { source: "S -> a" });
  await lab.source.press("ControlOrMeta+End");
  await page.keyboard.type(" b c");
  await page.reload();
  await expect(lab.source).toHaveText("S -> a b c");
});
