// Makes the starter engine: the LR lab, cut down to the code that shows a textbook grammar's item sets and parse.
// Any other question stops it, and web/first-visit.ts then asks the parsing worker.

import { Coverage } from "./coverage.js";
import { show, startEngine } from "./engine.js";

/** Shorter stretches cost little, and are mostly the other side of an everyday branch. */
const LEAST_CUT = 600;

/** Grammars as they are commonly typed, each with a sentence. */
const REHEARSAL = [
  ["E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id + id * id"],
  ["E->E+T|T\nT->T*F|F\nF->(E)|id\n", "(id+id)*id"],
  ["E' → E\nE → E + E\nE → E * E\nE → (E)\nE → id", "id+*id"],
  ["S->CC\nC->cC|d", "cdd$"],
  ["S -> L = R | R\nL -> * R | id\nR -> L", "* id = id"],
  ["S -> AaAb | BbBa\nA -> ε\nB -> ε", "ab"],
  ["S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", "b c d"],
  ["S -> ( L ) | x\nL -> S | L , S", "( x , ( x ) )"],
  ["S -> aSb | SS | #", "aabb"],
  ["E -> T E'\nE' -> + T E' | epsilon\nT -> F T'\nT' -> * F T' | epsilon\nF -> ( E ) | num", "num + num"],
  ["stmt -> if cond then stmt\n     | if cond then stmt else stmt\n     | other", "if cond then other"],
  ["<list> ::= <list> \",\" <item> | <item>\n<item> ::= 'x' | number", "x , number"],
  ["# Brackets\nS -> S a S b S .\nS -> .", "a b"],
  ["S → A B C\nA → a A | ε\nB → b B | ε\nC → c C | A d | D\n", "a b d"],
  ["expr: expr '+' term | term ;\nterm: NUMBER | '(' expr ')' ;", "NUMBER + NUMBER"],
  ["S -> a", "a"],
];

/**
 * @param {string} script the starter's bundled script
 * @param {Uint8Array} wasm
 */
export async function starter(script, wasm) {
  const coverage = new Coverage(wasm);
  const engine = await startEngine(script, coverage.tracing());
  for (const [source, sentence] of REHEARSAL) {
    for (const options of [{}, { method: "lr0" }, { method: "slr" }, { method: "clr" }]) {
      for (const [input, view] of [[], [sentence, "items"], [sentence]]) {
        engine.ask("show", show({ lab: "lr", source, input, options }, view));
      }
    }
  }
  return coverage.cut(engine.memory, LEAST_CUT);
}
