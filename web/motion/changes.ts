// Notes what one step does to the panels: what enters, what leaves, and where the rest was before.

import type { Difference } from "./patch.ts";
import { shifted, type Sprite, spriteOf } from "./sprite.ts";

/** A panel that changes more than this has become another picture, and is not animated. */
const MAX_CHANGES = 200;
/** Where no more than this leaves a panel, even words that others replace are remembered. */
const MAX_REPLACED = 12;

export interface Point {
  x: number;
  y: number;
}

/** HTML that has left, as it last looked. What leaves a drawing is put back into it for a moment instead. */
export interface Departure {
  body: Element;
  parent: Element | null;
  sprite: Sprite;
  /** Whether it leaves a gap. Words that other words replace do not. */
  leavesGap: boolean;
}

/** Where a row, a box or a node is within its own table, strip or drawing. */
export function positionOf(element: Element): Point | undefined {
  if (element instanceof HTMLElement) {
    return element.matches("tr[data-id], .box") ? { x: element.offsetLeft, y: element.offsetTop } : undefined;
  }
  const ground = element.classList.contains("node") && element.querySelector<SVGRectElement>(".ground");
  return ground ? { x: ground.x.baseVal.value + ground.width.baseVal.value / 2, y: ground.y.baseVal.value } : undefined;
}

function contentCorner(body: Element): Point {
  const { x, y } = body.getBoundingClientRect();
  return { x: x - body.scrollLeft, y: y - body.scrollTop };
}

export class Changes {
  readonly entered: Element[] = [];
  readonly departed = new Map<Element, Departure>();
  /** Parts of drawings that have left, each with the element that held it. */
  readonly erased = new Map<Element, Element>();
  readonly positions = new Map<Element, Point>();
  /** Cells that had no text. */
  readonly blanks: Element[] = [];
  readonly cameras = new Map<SVGGraphicsElement, DOMMatrix | null>();
  readonly scrolls = new Map<Element, number>();
  readonly pointers = new Map<Element, number>();

  /** `sources` selects what the step's motions start from. */
  constructor(private readonly sources: string) {
    for (const scene of document.querySelectorAll<SVGGraphicsElement>(".stage .scene"))
      this.cameras.set(scene, scene.getScreenCTM());
    for (const body of document.querySelectorAll(".stage .scroll")) this.scrolls.set(body, body.scrollTop);
    for (const box of document.querySelectorAll<HTMLElement>(".strip > .pointer")) {
      if (box.parentElement) this.pointers.set(box.parentElement, box.offsetLeft + box.offsetWidth / 2);
    }
  }

  /** Call while the old elements of `body` are still in place. */
  note(body: Element, { entering, leaving, staying }: Difference): void {
    if (entering.length + leaving.length > MAX_CHANGES) return;
    this.entered.push(...entering.filter((element) => !element.matches(".spoken")));
    for (const element of staying) {
      const position = positionOf(element);
      if (position) this.positions.set(element, position);
      else if (element.tagName === "TD" && element.firstChild === null) this.blanks.push(element);
    }
    const corner = contentCorner(body);
    for (const element of leaving.filter((it) => !it.matches(".spoken"))) {
      if (element instanceof SVGElement) {
        if (element.parentElement && element.tagName !== "tspan") this.erased.set(element, element.parentElement);
        continue;
      }
      const leavesGap = element.matches("tr[data-id], .box");
      const parts = this.sources ? [...element.querySelectorAll(this.sources)] : [];
      if (leavesGap || leaving.length <= MAX_REPLACED || (this.sources && element.matches(this.sources)))
        parts.unshift(element);
      for (const part of parts) {
        const sprite = shifted(spriteOf(part), -corner.x, -corner.y);
        this.departed.set(part, { body, parent: part.parentElement, sprite, leavesGap: leavesGap && part === element });
      }
    }
  }

  /** Where something that has left would be now, had it stayed. */
  lastSeen({ body, sprite }: Departure): Sprite {
    const { x, y } = contentCorner(body);
    return shifted(sprite, x, y);
  }

  hasEntered(element: Element): boolean {
    return this.entered.some((root) => root.contains(element));
  }
}
