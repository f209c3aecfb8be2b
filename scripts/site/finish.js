// Trunk's post-build hook: turns the compiled page and workers in its staging folder into the site.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { apiTypes, bundle, groupOfLabs } from "./bundle.js";
import { isKept, sitePage } from "./page.js";
import { starter } from "./starter.js";
import { hasXz, xz } from "./xz.js";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const staged = join(site, "app");
const GROUP_OF = groupOfLabs();
const workers = [...new Set(Object.values(GROUP_OF)), "practice", "starter"];
const HAS_PACKED = process.env.TRUNK_PROFILE === "release" && hasXz();

/**
 * Moves one binary among the assets, with its glue bundled into `entry`.
 * @param {string} name
 * @param {string} entry
 * @param {"esm" | "iife"} format
 */
async function stage(name, entry, format) {
  const [glue, compiled, wasm] = [
    join(site, `${name}.js`),
    join(site, `${name}_bg.wasm`),
    join(staged, `${name}.wasm`),
  ];
  await bundle(entry, join(staged, `${name}.js`), { format, wasm: glue, define: { GROUP_OF, HAS_PACKED } });
  rmSync(glue);
  renameSync(compiled, wasm);
}

mkdirSync(staged);
await Promise.all([
  stage("page", "web/boot.ts", "esm"),
  ...workers.map((worker) => stage(worker, "web/worker.ts", "iife")),
  bundle("web/editor.ts", join(staged, "editor.js")),
  bundle("style/main.css", join(staged, "style.css")),
]);
cpSync("public/icon.svg", join(staged, "icon.svg"));

if (HAS_PACKED) {
  const read = (/** @type {string} */ name) => readFileSync(join(staged, name));
  writeFileSync(join(staged, "starter.wasm"), await starter(read("starter.js").toString(), read("starter.wasm")));
  for (const name of ["page", ...workers]) writeFileSync(join(staged, `${name}.wasm.xz`), xz(read(`${name}.wasm`)));
}
rmSync(join(staged, "starter.wasm"));

const assets = readdirSync(staged).toSorted();
const hash = assets.reduce((sum, file) => sum.update(readFileSync(join(staged, file))), createHash("sha256"));
const ASSETS = `app-${hash.digest("hex").slice(0, 12)}`;
renameSync(staged, join(site, ASSETS));

const OFFLINE_FILES = ["./", "api.js", "embed.js", ...assets.filter(isKept).map((file) => `${ASSETS}/${file}`)];
await Promise.all([
  bundle("web/api.ts", join(site, "api.js"), { define: { ASSETS, GROUP_OF } }),
  bundle("web/embed.ts", join(site, "embed.js"), { format: "iife" }),
  bundle("web/offline/sw.ts", join(site, "sw.js"), { format: "iife", define: { ASSETS, OFFLINE_FILES } }),
]);
writeFileSync(join(site, "api.d.ts"), apiTypes());
writeFileSync(join(site, "index.html"), sitePage(readFileSync(join(site, "index.html"), "utf8"), ASSETS));
cpSync("public", site, { recursive: true });
// The font's licence must travel with it.
cpSync("node_modules/@fontsource-variable/source-sans-3/LICENSE", join(site, "font-licence.txt"));
