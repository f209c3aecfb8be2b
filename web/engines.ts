// Downloads and compiles the WebAssembly of the page and of its workers.

import { XzReadableStream } from "xz-decompress";
import { type Assets, type Engines, plainEngines } from "./assets.ts";

/** Hears how much of an engine has arrived, from 0 to 1. */
export type Progress = (name: string, fraction: number) => void;

/**
 * For a visit that has to use the network. A static host compresses with gzip at best, and xz is a quarter smaller.
 * One download runs at a time, so that the page is not kept waiting by a worker's engine.
 */
export function packedEngines(assets: Assets, progress: Progress): Engines {
  let previous: Promise<unknown> = Promise.resolve();
  const unpack = async (name: string) => {
    const { ok, body } = await fetch(await assets(`${name}.wasm.xz`));
    if (!ok || body === null) throw new Error(`${name}.wasm.xz was not served.`);
    let arrived = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output) {
        arrived += chunk.length;
        progress(name, Math.min(1, arrived / (PACKED_BYTES[name] ?? arrived)));
        output.enqueue(chunk);
      },
    });
    return new Response(new XzReadableStream(body.pipeThrough(counter))).arrayBuffer();
  };
  return (name) => {
    const bytes = previous.then(() => unpack(name));
    previous = bytes.catch(() => {});
    // Some hosts refuse a file whose extension they do not know.
    return bytes.then(WebAssembly.compile, () => plainEngines(assets)(name)).finally(() => progress(name, 1));
  };
}
