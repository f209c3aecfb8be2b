import { readFileSync } from "node:fs";
import { expect, Lab, test } from "./support.js";

async function drafts(lab) {
  await lab.button("Saved").click();
  return lab.page.locator(".saved .dropdown > .item strong");
}

test("a draft survives an example, a link and a closed tab @main", async ({ lab, page, site }) => {
  await lab.open("lr");
  await lab.source.fill("S -> mine");
  await lab.example("");
  await lab.open("lr", { source: "S -> theirs" });
  await page.goto("about:blank");
  await page.goto(`${site}#/lr`);
  await expect(lab.source).toHaveText("S -> mine");

  await lab.open("lr", { source: "S -> theirs" });
  await lab.source.fill("S -> theirs changed");
  await expect(await drafts(lab)).toHaveText(["S -> theirs changed", "S -> mine"]);
});

test("two tabs do not overwrite each other", async ({ lab, context, site }) => {
  await lab.open("lr");
  await lab.source.fill("S -> shared");
  const second = new Lab(await context.newPage(), site);
  await second.open("lr");
  await expect(second.source).toHaveText("S -> shared");
  await second.source.fill("S -> second");
  await expect(await drafts(second)).toHaveText(["S -> second"]);
  await lab.page.bringToFront();
  await lab.source.fill("S -> first");
  await expect(await drafts(lab)).toHaveText(["S -> first", "S -> second"]);
});

test("named work is saved, reopened, exported and imported", async ({ lab, page }) => {
  await lab.open("regex", { source: "ab*" });
  await lab.button("Saved").click();
  await page.getByLabel("Name", { exact: true }).fill("Homework 1");
  await lab.button("Save").click();
  const file = await lab.download(lab.button("Export to a file"));
  await lab.button("Delete").click();
  await expect(page.locator(".entry")).toHaveCount(0);
  await page.keyboard.press("Escape");

  await lab.open("lr");
  await page.locator(".sidebar input[type=file]").setInputFiles({ name: file.name, mimeType: "", buffer: file.bytes });
  await expect(lab.source).toHaveText("ab*");
  await lab.open("lr");
  await lab.button("Saved").click();
  await page.getByRole("button", { name: "Homework 1" }).click();
  await expect(lab.source).toHaveText("ab*");
});

test("storage and exported work of format 1 open whole", async ({ lab, page }) => {
  const stored = JSON.parse(readFileSync("tests/frozen/storage-1.json", "utf8"));
  await page.addInitScript((entries) => Object.assign(localStorage, entries), stored);
  await lab.open("lr");
  await expect(lab.verdict).toContainText("CLR(1): 10 states");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");

  await page.locator(".sidebar input[type=file]").setInputFiles("tests/frozen/saved-work-1.json");
  await expect(lab.position).toHaveText("3/8");
  await lab.button("Saved").click();
  await expect(page.locator(".entry strong")).toHaveCount(2);
  await page.getByRole("button", { name: "Ends in abb" }).click();
  await expect(lab.source).toHaveText("(a|b)*abb");
});

const OBSTACLES = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocked: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("", "SecurityError");
      },
    });
  },
};

for (const [name, obstacle] of Object.entries(OBSTACLES)) {
  test(`${name} storage gives a notice, and work goes on`, async ({ lab, page }) => {
    await page.addInitScript(obstacle);
    await lab.open("lr");
    await lab.source.fill("S -> a");
    await expect(page.getByRole("alert")).toContainText("full or blocked");
    await expect(lab.verdict).toContainText("3 states");
  });
}
