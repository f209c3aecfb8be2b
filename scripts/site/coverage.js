// Finds which stretches of a WebAssembly module's code a run reaches, and cuts out the rest.
//
// Control flow is structured, so a run that never passes a point reaches nothing from there to the end of that
// block. Such a stretch becomes `unreachable`. The cut module does exactly what the whole one does, or it traps.

import { BinaryReader, BinaryReaderState as State, OperatorCode as Op } from "wasmparser";

const CODE_SECTION = 10;
const UNREACHABLE = 0x00;
const I32_CONST = 0x41;
const I32_STORE8 = 0x3a;
/** Each stretch is ticked off in one byte at the start of memory, which is the far end of Rust's 1 MB stack. */
const MOST_STRETCHES = 500_000;

/**
 * @typedef {{ from: number, to: number, isBody: boolean }} Stretch from a point to the end of its block
 * @typedef {{ from: number, to: number, bytes: number[] }} Edit
 * @typedef {{ from: number, to: number }} Range
 */

export class Coverage {
  /** @type {Stretch[]} */
  stretches = [];
  /** @type {Range[]} */
  bodies = [];
  /** @type {Range} */
  section = { from: 0, to: 0 };

  /** @param {Uint8Array} wasm */
  constructor(wasm) {
    this.wasm = new Uint8Array(wasm);
    const reader = new BinaryReader();
    reader.setData(this.wasm.buffer, 0, this.wasm.length);
    /** @type {Stretch[][]} The stretches begun in each open block. */
    const blocks = [];
    for (let before = 0, inCode = false; reader.read(); before = reader.position) {
      if (reader.state === State.ERROR) throw reader.error;
      if (reader.state === State.BEGIN_SECTION) {
        inCode = this.wasm[before] === CODE_SECTION;
        if (inCode) this.section.from = before;
        else reader.skipSection();
      } else if (reader.state === State.END_SECTION && inCode) {
        this.section.to = reader.position;
      } else if (reader.state === State.BEGIN_FUNCTION_BODY) {
        const size = this.bodies.at(-1)?.to ?? this.afterNumber(this.afterNumber(this.section.from + 1));
        this.bodies.push({ from: this.afterNumber(size), to: reader.position });
        blocks.push([this.begin(reader.position, true)]);
      } else if (reader.state === State.CODE_OPERATOR) {
        const { code } = /** @type {import("wasmparser").IOperatorInformation} */ (reader.result);
        if (code === Op.end || code === Op.else) blocks.pop()?.forEach((stretch) => (stretch.to = before));
        if ([Op.block, Op.loop, Op.if, Op.else].includes(code)) blocks.push([]);
        if ([Op.if, Op.else, Op.end, Op.br_if].includes(code)) blocks.at(-1)?.push(this.begin(reader.position, false));
        Object.assign(this.bodies.at(-1) ?? {}, { to: reader.position });
      }
    }
    if (this.stretches.length > MOST_STRETCHES) throw new Error("The module is too large to trace.");
  }

  /** The module, made to tick off each stretch that it enters. */
  tracing() {
    const tick = (/** @type {number} */ index) => [I32_CONST, ...number(index, 3), I32_CONST, 1, I32_STORE8, 0, 0];
    return this.edited(this.stretches.map(({ from }, index) => ({ from, to: from, bytes: tick(index) })));
  }

  /**
   * The module without the functions that were never called, and without unreached stretches of `least` bytes or more.
   * @param {WebAssembly.Memory} traced the memory of `tracing()` after its run
   * @param {number} least
   */
  cut(traced, least) {
    const ticks = new Uint8Array(traced.buffer);
    /** @type {Edit[]} */
    const cuts = [];
    for (const [index, { from, to, isBody }] of this.stretches.entries()) {
      const isCutAlready = from <= (cuts.at(-1)?.to ?? 0);
      if (ticks[index] === 0 && !isCutAlready && (isBody || to - from >= least))
        cuts.push({ from, to, bytes: [UNREACHABLE] });
    }
    return this.edited(cuts);
  }

  /**
   * @private
   * @param {number} from
   * @param {boolean} isBody
   */
  begin(from, isBody) {
    const stretch = { from, to: from, isBody };
    this.stretches.push(stretch);
    return stretch;
  }

  /**
   * @private
   * @param {number} position the first byte of a LEB128 number
   */
  afterNumber(position) {
    return position + this.wasm.subarray(position).findIndex((byte) => byte < 0x80) + 1;
  }

  /**
   * @private
   * @param {Edit[]} edits in order, and none within another
   */
  edited(edits) {
    const sized = (/** @type {Uint8Array[]} */ parts) => {
      const content = Buffer.concat(parts);
      return Buffer.concat([Uint8Array.from(number(content.length)), content]);
    };
    let next = 0;
    const bodies = this.bodies.map(({ from, to }) => {
      const parts = [];
      for (let edit = edits[next]; edit !== undefined && edit.from < to; edit = edits[++next]) {
        parts.push(this.wasm.subarray(from, edit.from), Uint8Array.from(edit.bytes));
        from = edit.to;
      }
      return sized([...parts, this.wasm.subarray(from, to)]);
    });
    const code = sized([Uint8Array.from(number(bodies.length)), ...bodies]);
    return Buffer.concat([this.wasm.subarray(0, this.section.from + 1), code, this.wasm.subarray(this.section.to)]);
  }
}

/**
 * A number in LEB128, padded to `length` bytes.
 * @param {number} value
 * @returns {number[]}
 */
function number(value, length = 1) {
  return value < 0x80 && length <= 1 ? [value] : [(value & 0x7f) | 0x80, ...number(value >>> 7, length - 1)];
}
