// Starts the page, and gives it what src/app/host.rs declares.

import init from "#wasm";
import { inFolder, inPage } from "./assets.ts";
import { copy, save, savePng } from "./deliver.ts";
import type { attach } from "./editor.ts";
import { FirstWorkers } from "./first-visit.ts";
import { resumeReload } from "./reload.ts";
import { Workers } from "./workers.ts";

const watchLeaving = resumeReload();
const isOneFile = document.querySelector("script[data-asset]") !== null;
const assets = isOneFile ? inPage() : inFolder(new URL(".", import.meta.url));
// A bare address opens the LR lab.
const lab = /^#\/([\w-]+)/.exec(location.hash)?.[1] ?? "lr";
const group = /[?&]practice=1/.test(location.hash) ? "practice" : GROUP_OF[lab];
const workers = HAS_PACKED && !isOneFile && !isKept() ? new FirstWorkers(assets, lab, group) : new Workers(assets);

let settled = () => {};
const firstResult = new Promise<void>((resolve) => (settled = resolve));
// A timer started in an animation frame runs after that frame is painted.
const firstPaint = firstResult.then(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
const editor: Promise<{ attach: typeof attach }> = firstPaint.then(async () => import(await assets("editor.js")));
editor.catch(() => {});

Object.assign(globalThis, {
  dragonlabHost: {
    ask: workers.ask.bind(workers),
    interrupt: workers.interrupt.bind(workers),
    settled,
    attachEditor: async (...given: Parameters<typeof attach>) => (await editor).attach(...given),
    copy,
    save,
    savePng,
  },
});

/** Whether the site's files are at hand. A sandboxed frame may not even ask. */
function isKept(): boolean {
  try {
    return Boolean(navigator.serviceWorker?.controller);
  } catch {
    return false;
  }
}

/** Fetches the rest of the site for offline use, once nothing else is waiting. An embedded lab is only a guest. */
function keepOffline(): void {
  if (isOneFile || window !== parent) return;
  const register = () => void navigator.serviceWorker?.register("sw.js").catch(() => {});
  setTimeout(() => (window.requestIdleCallback ?? setTimeout)(register), 1_000);
}

/** Tells `<dragon-lab>` how tall its frame should be. */
function reportHeight(): void {
  if (window === parent) return;
  const report = () =>
    parent.postMessage({ dragonlabHeight: Math.ceil(document.body.getBoundingClientRect().height) }, "*");
  new ResizeObserver(report).observe(document.body);
}

async function start(): Promise<void> {
  // The lab's engine downloads beside the page's.
  if (typeof group === "string") workers.prepare(group);
  await init({ module_or_path: await workers.engines("page") });
  watchLeaving();
  void firstPaint.then(keepOffline);
  reportHeight();
}

start().catch(() => {
  const message = "Dragonlab could not start. It needs a browser with WebAssembly; check the network and reload.";
  document.getElementById("loading")?.replaceChildren(message);
});
