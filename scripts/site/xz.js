// Packs the files of a first visit. A static host gives gzip at best, and xz is a quarter smaller.

import { execFileSync, spawnSync } from "node:child_process";

export function hasXz() {
  const found = spawnSync("xz", ["--version"]).status === 0;
  if (!found) console.warn("xz is not installed, so a first visit to this build will download more.");
  return found;
}

/** @param {Uint8Array} wasm */
export function xz(wasm) {
  // WebAssembly is not aligned, so positions tell the model nothing. The page allocates the whole dictionary.
  const options = ["--threads=1", "--check=crc32", "--lzma2=preset=9e,dict=4MiB,pb=0,lc=4"];
  return execFileSync("xz", options, { input: wasm, maxBuffer: 1e8 });
}
