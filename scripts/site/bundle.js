// Bundles the glue in web/ and the sheets in style/.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import ts from "typescript";

/**
 * @param {string} entry
 * @param {string} outfile
 * @param {{ format?: "esm" | "iife", wasm?: string, define?: Record<string, unknown> }} options
 *   `wasm` is the wasm-bindgen glue that `#wasm` names; `define` gives the constants of web/built.d.ts.
 */
export async function bundle(entry, outfile, { format = "esm", wasm, define = {} } = {}) {
  await build({
    entryPoints: [entry],
    outfile,
    format,
    bundle: true,
    minify: true,
    target: "es2022",
    loader: { ".woff2": "file" },
    // scripts/site/fonts.js writes these.
    external: ["./mono*.woff2"],
    assetNames: "[name]",
    alias: wasm === undefined ? {} : { "#wasm": resolve(wasm) },
    define: Object.fromEntries(Object.entries(define).map(([name, value]) => [name, JSON.stringify(value)])),
    // The glue's default address for its wasm, which a worker never uses.
    logOverride: { "empty-import-meta": "silent" },
  });
}

/**
 * Each lab's worker, from the one list of labs.
 * @returns {Record<string, string>}
 */
export function groupOfLabs() {
  const rows = [...readFileSync("src/labs/mod.rs", "utf8").matchAll(/^ {4}(\w+) "[^"]+": ([\w,\s]+);$/gm)];
  if (rows.length === 0) throw new Error("The list of labs was not found in src/labs/mod.rs.");
  const labsOf = (/** @type {string} */ list) => list.split(",").map((lab) => lab.trim().replaceAll("_", "-"));
  return Object.fromEntries(rows.flatMap(([, group = "", list = ""]) => labsOf(list).map((lab) => [lab, group])));
}

export function apiTypes() {
  return ts.transpileDeclaration(readFileSync("web/api.ts", "utf8"), {}).outputText;
}
