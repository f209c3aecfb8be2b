// Where a build's files come from: a folder on the site, or the page itself where that is one file on disk.

/** Resolves a file's name to an address from which it can be loaded. */
export type Assets = (name: string) => Promise<string>;

export function inFolder(folder: URL): Assets {
  return async (name) => new URL(name, folder).href;
}

/** Each file is a `<script data-asset="NAME">` that holds it gzipped, in base64. */
export function inPage(): Assets {
  return once(async (name) => {
    const text = document.querySelector(`script[data-asset="${name}"]`)?.textContent ?? "";
    const packed = new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]);
    const bytes = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    return URL.createObjectURL(new Blob([bytes], { type: name.endsWith(".js") ? "text/javascript" : "" }));
  });
}

export async function download(address: string): Promise<ArrayBuffer> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response.arrayBuffer();
}

/** Resolves the name of the page or of a worker to its compiled WebAssembly. */
export type Engines = (name: string) => Promise<WebAssembly.Module>;

export function plainEngines(assets: Assets): Engines {
  return (name) => assets(`${name}.wasm`).then(download).then(WebAssembly.compile);
}

/** Remembers what `load` gives for each name, unless it fails. */
export function once<T>(load: (name: string) => Promise<T>): (name: string) => Promise<T> {
  const loaded = new Map<string, Promise<T>>();
  return (name) => {
    const loading = loaded.get(name) ?? load(name);
    loaded.set(name, loading);
    loading.catch(() => loaded.delete(name));
    return loading;
  };
}
