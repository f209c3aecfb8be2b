// Fills in index.html's policy and assets, for the site and for the page that is one file.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/**
 * Whether an asset is needed offline, as all are but those for a first visit.
 * @param {string} name
 */
export function isKept(name) {
  return !name.endsWith(".xz");
}

/**
 * Styles may be inline because CodeMirror and the table spacers write them. Workers start from blobs, and
 * CodeMirror draws its underlines as data images.
 * @param {string} scripts
 * @param {string} files
 */
function policy(scripts, files) {
  const rules = [
    "default-src 'none'",
    `script-src ${scripts} 'wasm-unsafe-eval'`,
    `worker-src 'self' blob:`,
    `style-src 'self' 'unsafe-inline'`,
    `connect-src ${files}`,
    `font-src ${files}`,
    `img-src 'self' data: blob:`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${rules.join("; ")}" />`;
}

/**
 * @param {string} html
 * @param {string} guard
 * @param {string[]} assets
 */
function fill(html, guard, assets) {
  return html
    .replace(/\s*<link\s+data-trunk[^>]*>\s*/g, "\n")
    .replace("<!-- policy -->", guard)
    .replace("<!-- assets -->", () => assets.join("\n    "));
}

/**
 * @param {string} html index.html, to which Trunk may have added
 * @param {string} folder
 */
export function sitePage(html, folder) {
  // `trunk serve` adds a script that reloads the page, and rewrites it on each request, so it has no fixed hash.
  const guard = html.includes("__TRUNK_ADDRESS__") ? "" : policy("'self'", "'self'");
  return fill(html, guard, [
    `<link rel="icon" href="${folder}/icon.svg" />`,
    `<link rel="stylesheet" href="${folder}/style.css" />`,
    `<script type="module" src="${folder}/page.js"></script>`,
  ]);
}

/**
 * The whole site in one HTML file; web/assets.ts reads the assets back out of it.
 * @param {string} folder the built assets
 * @param {string[]} names the files in it
 */
export function oneFilePage(folder, names) {
  const read = (/** @type {string} */ name) => readFileSync(join(folder, name));
  const script = read("page.js").toString();
  const font = (/** @type {string} */ name) => `url(data:font/woff2;base64,${read(name).toString("base64")})`;
  const style = read("style.css")
    .toString()
    .replace(/url\("?\.\/([^")]+)"?\)/g, (_, name) => font(name));
  const packed = names.filter((name) => /\.(js|wasm)$/.test(name) && name !== "page.js" && isKept(name));
  const hash = createHash("sha256").update(script).digest("base64");
  return fill(readFileSync("index.html", "utf8"), policy(`'sha256-${hash}' blob:`, "blob: data:"), [
    `<link rel="icon" href="data:image/svg+xml;base64,${read("icon.svg").toString("base64")}" />`,
    `<style>${style}</style>`,
    ...packed.map(
      (name) => `<script type="text/plain" data-asset="${name}">${gzipSync(read(name)).toString("base64")}</script>`,
    ),
    `<script type="module">${script}</script>`,
  ]);
}
