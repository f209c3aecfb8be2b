// WebAssembly has a small stack and 32-bit sizes, so the limits are tried there as well as natively.

import { EXPLOSIONS, nesting } from "../../benches/hostile.js";
import { expect, test } from "./support.js";

/** The first error of each request. The engine must not crash on any. */
async function errorsOf(page, site, requests) {
  await page.goto(`${site}#/course`);
  const ask = async ([address, all]) => {
    const { run } = await import(address);
    const reports = await Promise.all(
      all.map((request) => run(request).catch(() => Promise.reject(`${request.lab} crashed`))),
    );
    return reports.map(({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error")?.message ?? "");
  };
  return page.evaluate(ask, [`${site}api.js`, requests]);
}

for (const depth of [80, 240, 9_000, 100_000]) {
  test(`nesting ${depth} deep is worked or refused by a limit`, async ({ page, site }) => {
    const errors = await errorsOf(page, site, nesting(depth));
    expect(errors.filter((message) => message !== "" && !message.includes("limit"))).toEqual([]);
  });
}

test("what explodes or never ends is refused by a limit", async ({ page, site }) => {
  const errors = await errorsOf(page, site, Object.values(EXPLOSIONS));
  for (const [index, what] of Object.keys(EXPLOSIONS).entries())
    expect(errors[index], what).toMatch(/limit|DOCTYPE|overflow/);
});
