// The clock of one step's animation, and the few effects that it is made of.

import type { Point } from "./changes.ts";
import type { Animate } from "./sprite.ts";

const SVG = "http://www.w3.org/2000/svg";
const MARKER_SAMPLES = 24;

export class Timeline {
  private readonly animations: Animation[] = [];
  private readonly temporary: Element[] = [];

  /** Times are in milliseconds at normal speed. `pace` stretches them. */
  constructor(private readonly pace: number) {}

  readonly animate = (...[element, keyframes, start, end, pseudoElement]: [...Parameters<Animate>, string?]) => {
    const [delay, duration] = [start * this.pace, (end - start) * this.pace];
    const fill = this.temporary.some((root) => root.contains(element)) ? "both" : "backwards";
    this.animations.push(element.animate(keyframes, { delay, duration, easing: "ease-in-out", fill, pseudoElement }));
  };

  /** Adds an element that goes when the animation ends. */
  borrow<E extends Element>(parent: Element, element: E): E {
    this.temporary.push(element);
    return parent.appendChild(element);
  }

  /** Resolves at `time`, or when the animation is cut short. */
  until(time: number): Promise<unknown> {
    const clock = new Animation(new KeyframeEffect(null, null, time * this.pace));
    this.animations.push(clock);
    clock.play();
    return clock.finished.catch(() => {});
  }

  finish(): void {
    for (const animation of this.animations.splice(0)) animation.cancel();
    for (const element of this.temporary.splice(0)) element.remove();
  }

  fadeIn(element: Element, start: number, end: number): void {
    this.animate(element, [{ opacity: 0 }, { opacity: 1 }], start, end);
  }

  fadeOut(element: Element, start: number, end: number): void {
    this.animate(element, [{ opacity: 1 }, { opacity: 0 }], start, end);
  }

  /** Slides an element home from `offset`. */
  slide(element: Element, { x, y }: Point, start: number, end: number, pseudoElement?: string): void {
    if (Math.hypot(x, y) < 2) return;
    this.animate(
      element,
      [{ transform: `translate(${x}px,${y}px)` }, { transform: "none" }],
      start,
      end,
      pseudoElement,
    );
  }

  /** Draws an edge's line from one end to the other, and then its arrowhead. */
  drawEdge(edge: Element, fromHead: boolean, start: number, end: number): void {
    for (const part of edge.querySelectorAll("path")) {
      if (!part.classList.contains("shaft")) {
        this.fadeIn(part, end - 80, end);
        continue;
      }
      const length = part.getTotalLength() + 2;
      const dashes = (offset: number) => ({
        strokeDasharray: `${length} ${length + 8}`,
        strokeDashoffset: `${offset}`,
      });
      this.animate(part, [dashes(fromHead ? -length - 4 : length + 4), dashes(0)], start, end);
    }
  }

  runMarker(edge: Element, backwards: boolean, start: number, end: number): void {
    const [shaft, scene] = [edge.querySelector<SVGPathElement>(".shaft"), edge.closest(".scene")];
    if (!shaft || !scene) return;
    const length = shaft.getTotalLength();
    const path = Array.from({ length: MARKER_SAMPLES + 1 }, (_, index) => {
      const { x, y } = shaft.getPointAtLength((length * index) / MARKER_SAMPLES);
      return { transform: `translate(${x}px,${y}px)`, opacity: index % MARKER_SAMPLES === 0 ? 0 : 1 };
    });
    const marker = this.borrow(scene, document.createElementNS(SVG, "circle"));
    marker.setAttribute("class", "runner");
    marker.setAttribute("r", "6");
    this.animate(marker, backwards ? path.map((_, index) => path[MARKER_SAMPLES - index] ?? {}) : path, start, end);
  }

  /** Brings a drawing smoothly from where it was on screen to where it is. Says whether it moves. */
  moveCamera(scene: SVGGraphicsElement, before: DOMMatrix | null, end: number): boolean {
    const [paper, now] = [scene.closest(".paper"), scene.getScreenCTM()];
    if (!paper || !before || !now?.a || !before.a) return false;
    const [corner, scale] = [paper.getBoundingClientRect(), before.a / now.a];
    const [x, y] = [before.e - corner.x - (now.e - corner.x) * scale, before.f - corner.y - (now.f - corner.y) * scale];
    if (Math.hypot(x, y) < 2 && Math.abs(scale - 1) < 0.01) return false;
    this.animate(paper, [{ transform: `translate(${x}px,${y}px) scale(${scale})` }, { transform: "none" }], 0, end);
    return true;
  }
}
