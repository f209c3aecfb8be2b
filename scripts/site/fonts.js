// Cuts the fixed-width face down to the characters of the course. Any other character comes from the system's face.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import subsetFont from "subset-font";

const ASCII = String.fromCodePoint(...Array.from({ length: 95 }, (_, index) => 32 + index));
const SIGNS = "εϵλΛαβγδπφΣ→←⇒↑•·…∅×÷−–≠≤≥¬∧∨∪∩∈⋖≐⋗′‘’“”⟨⟩␣␀␊␍↵⇥✓✗₀₁₂₃₄₅₆₇₈₉⁺ⁿ─│├└";

/**
 * Writes the two weights. A browser slants them for italics, which changes no width.
 * @param {string} folder
 */
export async function writeMonospace(folder) {
  for (const [name, source] of Object.entries({ mono: "DejaVuSansMono", "mono-bold": "DejaVuSansMono-Bold" })) {
    const whole = readFileSync(`node_modules/dejavu-fonts-ttf/ttf/${source}.ttf`);
    const options = { targetFormat: /** @type {const} */ ("woff2"), noLayoutClosure: true, noHinting: true };
    writeFileSync(join(folder, `${name}.woff2`), await subsetFont(whole, ASCII + SIGNS, options));
  }
}

/** The fonts' licences must travel with them. */
export function licences() {
  const files = ["@fontsource-variable/source-sans-3", "dejavu-fonts-ttf"].map(
    (name) => `node_modules/${name}/LICENSE`,
  );
  return files.map((file) => readFileSync(file, "utf8")).join("\n\n");
}
