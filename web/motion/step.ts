// Animates one step, for every lab. First the cause stands marked while the cameras move. Then the step's motions play,
// one beat after another. What is new appears as its motion arrives. src/report/motion.rs is what a lab says.

import { Changes, positionOf } from "./changes.ts";
import { add, around, draw, fly, keptWithin, type Sprite, spriteOf } from "./sprite.ts";
import { Timeline } from "./timeline.ts";

/** A panel's key and an id. */
type Anchor = [string, string];

/** Without `to`, a marker runs along the edge `from`. */
export interface Motion {
  from: Anchor;
  to?: Anchor;
}

// In milliseconds.
const CAUSE = 300;
const CAMERA = 450;
const BEAT = 550;
/** Many beats are each made shorter, to fit in this. */
const ALL_BEATS = 1_650;
const FADE = 200;

/** A motion whose ends have been found, and measured before anything began to move. */
interface Flight {
  beat: number;
  source: Element;
  target: Element;
  sprites: [Sprite, Sprite];
}

export class Step {
  readonly changes: Changes;
  private readonly beats: Motion[][];
  private readonly timeline: Timeline;
  /** What each motion may start from, found before the panels changed. */
  private readonly sources = new Map<Motion, Element[]>();

  /** A step back is given the motions of the step that it undoes. */
  constructor(
    beats: Motion[][],
    private readonly backwards: boolean,
    pace: number,
  ) {
    const reverse = ({ from, to }: Motion) => (to ? { from: to, to: from } : { from });
    this.beats = backwards ? beats.map((_, index) => beats.at(-1 - index)?.map(reverse) ?? []) : beats;
    this.timeline = new Timeline(pace);
    for (const motion of this.beats.flat()) this.sources.set(motion, find(motion.from));
    const ids = this.beats.flat().map(({ from }) => `[data-id="${from[1]}"]`);
    this.changes = new Changes(ids.join());
  }

  finish(): void {
    this.timeline.finish();
  }

  /** Call once the panels are patched and scrolled. Resolves when the step's effects have arrived. */
  play(): Promise<unknown> {
    const { changes, timeline } = this;
    for (const [element, parent] of changes.erased) timeline.borrow(parent, element).classList.add("ghost");
    const flights = this.beats.flatMap((beat, index) => beat.flatMap((motion) => this.flight(motion, index)));
    const ghosts = [...changes.departed].map(([element, departure]) => ({
      element,
      ...departure,
      sprite: changes.lastSeen(departure),
    }));

    const begins = this.moveViews() ? CAMERA : this.beats.length > 0 ? CAUSE : FADE / 2;
    const beats = Math.max(this.beats.length, 1);
    const length = Math.min(BEAT, ALL_BEATS / beats);
    const at = (beat: number) => begins + beat * length;
    this.slideWhatStays(at(0), at(1));

    const layer = timeline.borrow(document.body, add(document.body, "motion-layer"));
    layer.ariaHidden = "true";
    const leave = (element: Element, shown: Element) => {
      const flight = flights.find(({ source }) => element.contains(source));
      if (flight?.source === element) timeline.fadeOut(shown, at(flight.beat), at(flight.beat) + 30);
      else timeline.fadeOut(shown, at(flight?.beat ?? 0), at(flight?.beat ?? 0) + FADE);
    };
    const isSource = (element: Element) => flights.some(({ source }) => source === element);
    for (const { element, body, sprite, leavesGap } of ghosts) {
      if (!leavesGap || !overlap(sprite.rect, body.getBoundingClientRect())) continue;
      leave(element, draw(layer, sprite, isSource(element) ? "gone cause" : element.matches(".box") ? "gone" : ""));
    }
    const handle = ghosts.filter(({ element }) => element.matches(".box") && isSource(element));
    if (handle[0] && !this.backwards)
      leave(handle[0].element, add(layer, "bracket", around(handle.map(({ sprite }) => sprite.rect))));
    for (const element of changes.erased.keys()) leave(element, element);

    for (const { beat, sprites } of flights) fly(layer, ...sprites, timeline.animate, at(beat), at(beat + 1));
    const runs = this.beats.flatMap((beat, index) =>
      beat.flatMap(({ from, to }) => (to ? [] : edgesOf(from).map((edge) => [edge, index] as const))),
    );
    for (const [edge, beat] of runs) timeline.runMarker(edge, this.backwards, at(beat), at(beat + 1));
    this.bringIn(flights, new Map(runs), at, beats - 1);

    // A ghost must not be taken for the real thing.
    for (const element of changes.erased.keys()) {
      for (const part of [element, ...element.querySelectorAll("*")]) {
        for (const name of ["data-id", "data-node", "data-edge", "tabindex"]) part.removeAttribute(name);
      }
    }
    void timeline.until(at(beats) + FADE).then(() => timeline.finish());
    return timeline.until(at(beats) - 30);
  }

  private flight(motion: Motion, beat: number): Flight[] {
    if (!motion.to) return [];
    const { changes } = this;
    // Where an id stands twice in a panel, the one that left, or that entered, is the one meant.
    const sources = [...(this.sources.get(motion) ?? []), ...find(motion.from)].filter(
      (it) => it.isConnected || changes.departed.has(it),
    );
    const source = sources.find((it) => changes.departed.has(it) || it.closest(".ghost")) ?? sources[0];
    const targets = find(motion.to).filter((it) => !it.closest(".ghost"));
    const target = targets.find((it) => changes.hasEntered(it)) ?? targets[0];
    if (!source || !target || source === target) return [];
    const [from, to] = [source, target].map((element) => {
      const departure = changes.departed.get(element);
      const sprite = departure ? changes.lastSeen(departure) : spriteOf(element);
      const view = (departure?.body ?? element.closest(".body"))?.getBoundingClientRect();
      // What is folded away, or behind an enlarged panel, has no size.
      return view?.height && sprite.rect.height ? keptWithin(sprite, view) : undefined;
    });
    return from && to ? [{ beat, source, target, sprites: [from, to] }] : [];
  }

  /** Eases the cameras and the tables to where they have been put. Says whether a camera moves. */
  private moveViews(): boolean {
    for (const [body, top] of this.changes.scrolls) {
      const [rows, y] = [body.querySelector("tbody"), body.scrollTop - top];
      if (rows && Math.abs(y) < body.clientHeight) this.timeline.slide(rows, { x: 0, y }, 0, CAUSE);
    }
    return (
      [...this.changes.cameras].filter(([scene, before]) => this.timeline.moveCamera(scene, before, CAMERA)).length > 0
    );
  }

  private slideWhatStays(start: number, end: number): void {
    const offsets = [...this.changes.positions].map(([element, { x, y }]) => {
      const now = positionOf(element) ?? { x, y };
      return [element, { x: x - now.x, y: y - now.y }] as const;
    });
    for (const [strip, x] of this.changes.pointers) {
      const box = strip.querySelector<HTMLElement>(".pointer");
      if (box) this.timeline.slide(box, { x: x - box.offsetLeft - box.offsetWidth / 2, y: 0 }, start, end, "::after");
    }
    for (const [element, offset] of offsets) this.timeline.slide(element, offset, start, end);
  }

  /** Shows each new thing when its motion arrives, or else in the last beat. */
  private bringIn(flights: Flight[], runs: Map<Element, number>, at: (beat: number) => number, last: number): void {
    const { changes, timeline } = this;
    const arrive = (element: Element, beat: number) => timeline.fadeIn(element, at(beat + 1) - 60, at(beat + 1));
    for (const element of changes.entered) {
      const aimedAt = flights.find(({ target }) => target.contains(element));
      const within = flights.filter(({ target }) => element.contains(target));
      if (aimedAt) arrive(element, aimedAt.beat);
      else if (element.matches(".edge")) {
        const beat = runs.get(element) ?? last;
        timeline.drawEdge(element, this.growsUpwards(element), at(beat), at(beat + 1));
      } else if (within[0]) timeline.fadeIn(element, at(within[0].beat) - FADE, at(within[0].beat));
      // A changed word would otherwise leave a hole in its line for a while.
      else if (element.matches("span:not(.box), s, sub, sup, tspan")) timeline.fadeIn(element, 0, CAUSE);
      else timeline.fadeIn(element, at(last + 1) - FADE * 1.5, at(last + 1));
      for (const { target, beat } of within) if (target !== element) arrive(target, beat);
    }
    for (const cell of changes.blanks.filter((it) => it.firstChild !== null)) {
      const end = at((flights.find(({ target }) => target.contains(cell))?.beat ?? last) + 1);
      timeline.animate(cell, [{ color: "transparent" }, {}], end - 60, end);
      for (const part of cell.children) timeline.fadeIn(part, end - 60, end);
    }
  }

  /** A tree's branch is drawn from the end that was there first. */
  private growsUpwards(edge: Element): boolean {
    const child = edge.getAttribute("data-branch")?.split(" ")[1];
    const node = edge.parentElement?.querySelector(`[data-node="${child}"]`);
    return Boolean(node && !this.changes.hasEntered(node));
  }
}

function withId([panel, id]: Anchor): Element[] {
  return [...document.querySelectorAll(`[data-panel="${panel}"] .body [data-id="${id}"]`)];
}

/** The things that an anchor names: a whole box rather than the symbol in it, and an edge's label rather than its line. */
function find(anchor: Anchor): Element[] {
  const whole = (element: Element) =>
    element.matches("rect.marker") ? element.nextElementSibling : (element.closest(".box") ?? element);
  const found = withId(anchor).filter((element) => !element.matches(".edge, .parallel"));
  // A node comes before a mention of it in another node's text.
  return [...found.filter((it) => it.matches(".node")), ...found].flatMap((element) => whole(element) ?? []);
}

function edgesOf(anchor: Anchor): Element[] {
  return withId(anchor).flatMap((element) => element.closest(".edge") ?? []);
}

function overlap(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
}
