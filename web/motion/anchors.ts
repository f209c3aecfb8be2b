// Finds the elements that a lab's motions name.

/** A panel's key and an id. */
export type Anchor = [string, string];

function withId([panel, id]: Anchor): Element[] {
  return [...document.querySelectorAll(`[data-panel="${panel}"] .body [data-id="${id}"]`)];
}

/** The things that an anchor names: a whole box rather than the symbol in it, and an edge's label rather than its line. */
export function find(anchor: Anchor): Element[] {
  const whole = (element: Element) =>
    element.matches("rect.marker") ? element.nextElementSibling : (element.closest(".box") ?? element);
  const found = withId(anchor).filter((element) => !element.matches(".edge, .parallel"));
  // A node comes before a mention of it in another node's text.
  return [...found.filter((it) => it.matches(".node")), ...found].flatMap((element) => whole(element) ?? []);
}

export function edgesOf(anchor: Anchor): Element[] {
  return withId(anchor).flatMap((element) => element.closest(".edge:not(.ghost)") ?? []);
}
