// Brings a panel up to date with a worker's HTML. What stays keeps its element, and with it its focus and scroll.

import morphdom from "morphdom";

/** What a patch is about to do. Of a whole branch that enters or leaves, only its root is listed. */
export interface Difference {
  entering: Element[];
  leaving: Element[];
  staying: Element[];
}

/** What tells an element from its siblings. Those that are alike in this are told apart by their order. */
function signature(element: Element): string {
  const { tagName, classList } = element;
  const id = element.getAttribute("data-id") ?? "";
  if (classList.contains("node")) return `node ${id || element.getAttribute("data-node")}`;
  if (classList.contains("edge")) return `edge ${element.querySelector(".shaft")?.getAttribute("d")}`;
  if (classList.contains("edge-label"))
    return `label ${id} ${element.querySelector("text")?.getAttribute("x")} ${element.textContent}`;
  if (classList.contains("box"))
    return `box ${id || `${element.firstElementChild?.getAttribute("data-id")} ${element.textContent}`}`;
  if (["SPAN", "S", "text"].includes(tagName)) return `${tagName} ${id} ${element.textContent}`;
  if (tagName === "TR") return `row ${id} ${classList.contains("spacer")}`;
  return element instanceof SVGElement ? `${tagName} ${classList[0]} ${tagName === "rect" ? id : ""}` : tagName;
}

/** A key for each element under `parent`, which spells out its path. */
function keysUnder(parent: Element, path = "", keys = new Map<Node, string>()): Map<Node, string> {
  const seen = new Map<string, number>();
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    const own = signature(child);
    const order = seen.get(own) ?? 0;
    seen.set(own, order + 1);
    keys.set(child, `${path}/${own}#${order}`);
    keysUnder(child, keys.get(child), keys);
  }
  return keys;
}

/** The elements of `keys` that `others` lacks, though it has their parents. */
function onlyIn(keys: Map<Node, string>, others: Map<Node, string>): Element[] {
  const known = new Set<string | undefined>([undefined, ...others.values()]);
  const roots = [...keys].filter(([node, key]) => !known.has(key) && known.has(keys.get(node.parentNode as Node)));
  return roots.map(([node]) => node as Element);
}

/** `beforeChange` is called while the old elements are still in place. */
export function patch(body: Element, html: string, beforeChange?: (difference: Difference) => void): void {
  const next = document.createElement("div");
  next.innerHTML = html;
  const [oldKeys, newKeys] = [keysUnder(body), keysUnder(next)];
  if (beforeChange) {
    const kept = new Set(newKeys.values());
    const staying = [...oldKeys].flatMap(([node, key]) => (kept.has(key) ? [node as Element] : []));
    beforeChange({ entering: onlyIn(newKeys, oldKeys), leaving: onlyIn(oldKeys, newKeys), staying });
  }
  morphdom(body, next, {
    childrenOnly: true,
    getNodeKey: (node) => oldKeys.get(node) ?? newKeys.get(node),
    onBeforeElUpdated(from, to) {
      // The page makes an element focusable when the keyboard goes to it.
      if (from === document.activeElement) to.setAttribute("tabindex", from.getAttribute("tabindex") ?? "0");
      return !from.isEqualNode(to);
    },
  });
}

/** Runs `change`, and gives the keyboard back to the same thing in `body`, or else to the panel. */
export function keepingFocus(body: Element, change: () => void): void {
  const focused = document.activeElement;
  const isInside = focused !== null && focused !== body && body.contains(focused);
  change();
  if (!isInside || document.activeElement === focused) return;
  const twin = body.querySelector(`[data-id="${focused.getAttribute("data-id")}"][tabindex]`);
  const target = focused.isConnected ? focused : (twin ?? body.closest("[tabindex]"));
  (target as HTMLElement | null)?.focus({ preventScroll: true });
}
