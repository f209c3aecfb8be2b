// The built workers' WebAssembly, run in Node: how quickly it refuses, and whether it grows with use.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { EXPLOSIONS, nesting } from "../../benches/hostile.js";
import { groupOfLabs } from "../site/bundle.js";
import { show, startEngine } from "./worker.js";
import { figure, heading, row } from "./measure.js";

/** @typedef {import("../../benches/hostile.js").Request} Request */

const DIST = process.env.DIST ?? "dist";
const assets = join(DIST, readdirSync(DIST).find((name) => name.startsWith("app-")) ?? "");
const GROUP_OF = groupOfLabs();

/** @param {string} lab */
function start(lab) {
  const file = join(assets, GROUP_OF[lab] ?? "");
  return startEngine(readFileSync(`${file}.js`, "utf8"), readFileSync(`${file}.wasm`));
}

/**
 * The time of a new engine's first answer. Its memory never shrinks, so its size afterwards is its peak.
 * @param {Request} request
 */
async function cost(request) {
  const engine = await start(request.lab);
  const begun = performance.now();
  engine.ask("show", show(request));
  return { ms: performance.now() - begun, mb: engine.memory.buffer.byteLength / 1e6 };
}

/**
 * @param {string} what
 * @param {Request[]} requests
 */
async function worst(what, requests) {
  const costs = [];
  for (const request of requests) costs.push(await cost(request));
  const [ms, mb] = [Math.max(...costs.map((one) => one.ms)), Math.max(...costs.map((one) => one.mb))];
  row(what, `${figure(ms)} ms`, `${figure(mb)} MB`, ms <= 1000 && mb <= 512 ? "" : "missed");
}

/** @type {Record<string, (word: string) => string>} */
const EDITS = {
  regex: (word) => `(a|b)*${word}`,
  lr: (word) => `E -> E + T | T\nT -> ( E ) | ${word}`,
  lex: (word) => `%%\n${word} printf("%s", yytext);`,
  compile: (word) => `int main() { int ${word} = 6; printf("%d", ${word} * 7); }`,
};

heading("In WebAssembly", "Time", "Memory", "Within 1 s and 512 MB");
await worst("100,000 nested brackets, the worst of every reader", nesting(100_000));
for (const [what, request] of Object.entries(EXPLOSIONS)) await worst(`Refusing ${what}`, [request]);

heading("Worker", "Memory after 400 edits", "After 3,600 more");
for (const [lab, edited] of Object.entries(EDITS)) {
  const engine = await start(lab);
  const after = (/** @type {number} */ edits) => {
    for (let edit = 0; edit < edits; edit++)
      engine.ask("show", show({ lab, source: edited(`x${(edit * 7919).toString(36).slice(0, 1 + (edit % 4))}`) }));
    return `${figure(engine.memory.buffer.byteLength / 1e6)} MB`;
  };
  row(`\`${lab}\``, after(400), after(3_600));
}
