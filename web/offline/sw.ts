// Keeps one whole build for offline use. A page names only the assets of its own build, whose folder never changes,
// so old and new files cannot mix. An old build is dropped only after its last tab has closed.

export {};
declare const self: ServiceWorkerGlobalScope;

const scope = self.registration.scope;
const FAMILY = `dragonlab ${scope} `;
const CACHE = FAMILY + ASSETS;
/** How long the network may take over the page before the kept copy is used. */
const TIMEOUT_MS = 3_000;

async function keepBuild(): Promise<void> {
  const cache = await caches.open(CACHE);
  const freshness = (file: string) => (file.startsWith(ASSETS) ? "default" : "no-cache");
  await cache.addAll(OFFLINE_FILES.map((file) => new Request(file, { cache: freshness(file) })));
  const page = await cache.match("./");
  if (!(await page?.text())?.includes(ASSETS)) {
    await caches.delete(CACHE);
    throw new Error("The site was updated while it was being fetched.");
  }
}

async function dropOtherBuilds(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function newestOf(request: Request, file: string): Promise<Response> {
  const kept = await caches.match(file, { cacheName: CACHE });
  if (kept === undefined) return fetch(request);
  const fetched = fetch(request, { cache: "no-cache" }).then((response) => (response.status >= 400 ? kept : response));
  const late = new Promise<Response>((resolve) => setTimeout(resolve, TIMEOUT_MS, kept));
  return Promise.race([fetched.catch(() => kept), late]);
}

self.addEventListener("install", (event) => event.waitUntil(keepBuild()));
self.addEventListener("activate", (event) => event.waitUntil(dropOtherBuilds()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "");
  const file = path === "" || path === "index.html" ? "./" : path;
  if (file.startsWith("app-")) event.respondWith(caches.match(file).then((kept) => kept ?? fetch(request)));
  else if (OFFLINE_FILES.includes(file)) event.respondWith(newestOf(request, file));
});
