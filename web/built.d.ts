// What scripts/site supplies when it bundles these files.

/** The wasm-bindgen module of the page, or of one worker. */
declare module "#wasm" {
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
}

/** The folder of this build's assets, relative to the site. */
declare const ASSETS: string;

/** The files that the site needs offline, relative to the site. */
declare const OFFLINE_FILES: string[];

/** The worker of each lab. */
declare const GROUP_OF: Record<string, string | undefined>;

/** The size of each engine packed with xz. It is empty unless the build is optimised, and xz was installed. */
declare const PACKED_BYTES: Record<string, number | undefined>;
