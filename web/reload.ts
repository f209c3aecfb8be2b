// While keys are being typed the page leaves its address alone, and writes it as the tab is left. A reload has by then
// taken the old address, so the new one is handed to the next page through the tab's own storage.

const KEY = "dragonlab.1.unwritten";

/** Call before the page starts. Call the function that it returns once the page has added its own listeners. */
export function resumeReload(): () => void {
  withStorage((storage) => {
    const [from, to] = storage.getItem(KEY)?.split("\n") ?? [];
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (from === location.hash && arrival?.type !== "navigate") history.replaceState(null, "", to);
    storage.removeItem(KEY);
  });
  let from: string | undefined;
  addEventListener("beforeunload", () => (from = location.hash));
  addEventListener("pagehide", () => (from ??= location.hash));
  const handOver = () =>
    from !== location.hash && withStorage((storage) => storage.setItem(KEY, `${from}\n${location.hash}`));
  return () => ["beforeunload", "pagehide"].forEach((leaving) => addEventListener(leaving, handOver));
}

/** An embedded lab uses no storage, and the browser may refuse it. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    if (window === parent) use(sessionStorage);
  } catch {
    // The draft still has the keys.
  }
}
