import { expect, fragment, test } from "./support.js";

/** Holds back the parsing worker's engine until the function that it returns is called. */
async function holdEngine(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/parsing.wasm", (route) => released.then(() => route.continue()));
  return release;
}

test("the first example is drawn before the parsing worker arrives", async ({ lab, page, site }) => {
  await holdEngine(page);
  await page.goto(site);
  await expect(lab.verdict).toContainText("12 states");
  await expect(page.locator("svg.drawing [data-node]")).toHaveCount(12);
});

test("the starter draws a link's own grammar just as the parsing worker does", async ({ lab, page, site }) => {
  const release = await holdEngine(page);
  // Its LR(0) automaton, worked by hand, has seven states.
  await page.goto(site + fragment("lr", { source: "S -> A A\nA -> a A | b", method: "slr" }));
  await expect(lab.verdict).toContainText("7 states");
  const picture = () => page.locator("svg.drawing .scene").evaluate((scene) => scene.innerHTML);
  const first = await picture();
  release();
  await lab.tab("Conflicts");
  await lab.tab("Item sets");
  expect(await picture()).toBe(first);
});

test("what the starter cannot do waits for the parsing worker, with no error", async ({ lab, page, site }) => {
  const release = await holdEngine(page);
  const wanted = page.waitForRequest("**/parsing.wasm");
  await page.goto(site + fragment("lr", { source: "S -> i S | i S e S | a", view: "conflicts" }));
  await wanted;
  await expect(lab.verdict).toHaveText("Working…");
  release();
  await expect(lab.verdict).toContainText("1 shift/reduce");
});

test("a host that refuses the packed files still serves the page", async ({ lab, page, errors }) => {
  await page.route("**/*.xz", (route) => route.fulfill({ status: 404 }));
  await lab.open("lr");
  await expect(lab.verdict).toContainText("12 states");
  expect(errors.splice(0).filter((error) => !error.includes("404"))).toEqual([]);
});
