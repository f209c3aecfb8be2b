import { expect, fragment, overflow, seriousViolations, test } from "./support.js";

const SETS = { source: "S -> a S | B\nB -> b | eps", practice: 1, "practice.kind": "first-follow" };
const cell = (page, name) => page.getByRole("textbox", { name, exact: true });
const feedback = (page) => page.locator(".feedback");

async function open(page, site, lab, parameters) {
  await page.goto(site + fragment(lab, parameters));
  await page.locator(".practice:not(.busy) [data-key]").first().waitFor();
}

test("a result becomes an exercise, marked cell by cell and kept in the link @main", async ({ page, lab }) => {
  await lab.open("grammar", { source: SETS.source });
  await lab.button("Practise").click();
  await lab.button("Fill in FIRST and FOLLOW").click();
  await cell(page, "FIRST(S)").fill("a");
  await cell(page, "FOLLOW(S)").fill("$");
  await page.keyboard.press("Enter");
  await expect(feedback(page)).toContainText("1 of 4, with 1 cell to fix");
  await expect(feedback(page)).toContainText("a is right so far, but 2 are missing");
  await expect(cell(page, "FIRST(S)")).toBeFocused();
  await expect(cell(page, "FIRST(S)")).toHaveAttribute("aria-invalid", "true");

  await cell(page, "FIRST(S)").fill("a, b, eps");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.type("b eps");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("$");
  await page.reload();
  await expect(cell(page, "FIRST(B)")).toHaveValue("b eps");
  await lab.button("Check").click();
  await expect(feedback(page)).toContainText("All right: 4 of 4");
});

test("hints go from the rule to the answer", async ({ page, site, lab }) => {
  await open(page, site, "grammar", SETS);
  await cell(page, "FOLLOW(B)").focus();
  for (const hint of ["takes in FIRST(β)", "it passes on FOLLOW(S)", "It is $."]) {
    await expect(feedback(page)).not.toContainText(hint);
    await lab.button("Hint").click();
    await expect(feedback(page)).toContainText(hint);
  }
  await lab.button("Fill it in").click();
  await expect(cell(page, "FOLLOW(B)")).toHaveValue("$");
});

test("a string runs on the student's own table", async ({ page, site, lab }) => {
  await open(page, site, "ll1", { source: "S -> a S | b", practice: 1 });
  await cell(page, "M[S, a]").fill("aS");
  await cell(page, "String to try").fill("ab");
  await lab.button("Run").click();
  await expect(page.locator(".trial")).toContainText("Move 3 is the first to read a wrong cell: M[S, b]");
  await expect(cell(page, "M[S, b]")).toHaveClass(/selected/);
});

test("moves are revealed one by one, and rows are added as they are written", async ({ page, site }) => {
  await open(page, site, "ll1", { source: "S -> a", input: "a", practice: 1, view: "parse" });
  await cell(page, "Move 1").fill("S -> a");
  await expect(cell(page, "Move 2")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(cell(page, "Move 2")).toBeFocused();

  await open(page, site, "regex", { source: "ab", practice: 1 });
  await expect(cell(page, "NFA states of B")).toBeHidden();
  await cell(page, "NFA states of A").fill("0");
  await expect(cell(page, "NFA states of B")).toBeVisible();
});

test("a wrong machine for a hidden language gets a counterexample", async ({ page, site, lab }) => {
  await open(page, site, "regex", { source: "a*b", practice: 1, "practice.kind": "dfa" });
  await expect(page.locator(".practice")).not.toContainText("a*b");
  await cell(page, "Answer").fill("start: p\nfinal: q\np b q");
  await lab.button("Check").click();
  await expect(feedback(page)).toContainText("ab is in the language, but your automaton rejects it");
  await expect(page.locator(".work svg.drawing")).toBeVisible();
});

test("a generated problem is the one that the command line makes, and goes into the link", async ({
  page,
  site,
  lab,
}) => {
  await open(page, site, "lr", { practice: 1, "practice.size": "small", "practice.seed": 7 });
  expect(decodeURIComponent(page.url())).toContain("source=S -> c c | a A b\nA -> a S | ε&");
  const first = await page.locator(".workspace > .given").textContent();
  await lab.button("New problem").click();
  await page.getByLabel("Class").selectOption({ label: "LALR but not SLR" });
  await lab.button("Generate").click();
  await expect(page.locator(".workspace > .given")).not.toHaveText(first);
  await lab.button("See it worked").click();
  await expect(lab.verdict).toContainText("no conflicts");
  await page.getByRole("radio", { name: "SLR(1)" }).check();
  await expect(lab.verdict).toContainText("Not SLR(1)");
});

test("answers are saved and opened, and the class's link leaves them out", async ({ page, site, lab }) => {
  await open(page, site, "grammar", SETS);
  await cell(page, "FIRST(B)").fill("b, eps");
  await cell(page, "Your name").fill("A Student");
  const file = await lab.download(lab.button("Save answers"));
  expect(file.name).toBe("A-Student-first-follow-answers.txt");

  await lab.button("Set for a class").click();
  await expect(page.getByText("A link cannot keep an answer secret.")).toBeVisible();
  await page.goto(await page.getByLabel("Link to the exercise").inputValue());
  await expect(cell(page, "FIRST(B)")).toHaveValue("");
  await page
    .locator(".practice input[type=file]")
    .setInputFiles({ name: file.name, mimeType: "text/plain", buffer: file.bytes });
  await expect(cell(page, "FIRST(B)")).toHaveValue("b, eps");
});

for (const theme of ["light", "dark"]) {
  test(`exercises fit a phone and pass axe, ${theme}`, async ({ page, site, lab }) => {
    await page.setViewportSize({ width: 390, height: 800 });
    const exercises = [
      // States may be numbered freely, so the slip must be wrong in every row.
      ["lr", { "practice.a.0:a": "acc" }],
      ["automaton", { "practice.a.0/set": "nowhere" }],
      ["derive", { "practice.a.answer": "S -> a" }],
    ];
    for (const [name, answers] of exercises) {
      await open(page, site, name, { practice: 1, theme, ...answers });
      await lab.button("Check").click();
      await page.locator("[aria-invalid]").first().waitFor();
      await lab.button("Hint").click();
      await page.locator(".hints").waitFor();
      expect(await overflow(page)).toBe(0);
      expect(await seriousViolations(page)).toEqual([]);
    }
  });
}
