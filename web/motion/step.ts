// Animates one step, for every lab. First the cause stands marked while the cameras move. Then the step's motions play,
// one beat after another. What is new appears as its motion arrives. src/report/motion.rs is what a lab says.

import { type Anchor, edgesOf, find } from "./anchors.ts";
import { Changes, type Departure, positionOf } from "./changes.ts";
import { add, around, draw, fly, keptWithin, type Sprite, spriteOf } from "./sprite.ts";
import { Timeline } from "./timeline.ts";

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
  private flights: Flight[] = [];
  /** When the first beat starts. */
  private begins = 0;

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
    // All is measured before anything begins to move.
    this.flights = this.beats.flatMap((beat, index) => beat.flatMap((motion) => this.flight(motion, index)));
    const ghosts = [...changes.departed].map(([element, it]) => ({ element, ...it, sprite: changes.lastSeen(it) }));
    const runs = this.beats.flatMap((beat, index) =>
      beat.flatMap(({ from, to }) => (to ? [] : edgesOf(from).map((edge) => [edge, index] as const))),
    );
    this.begins = this.moveViews() ? CAMERA : this.beats.length > 0 ? CAUSE : FADE / 2;
    this.slideWhatStays();

    const layer = timeline.borrow(document.body, add(document.body, "motion-layer"));
    layer.ariaHidden = "true";
    this.takeAway(layer, ghosts);
    for (const flight of this.flights) {
      // Of several flights to one target, only the first brings the words that are new.
      const first = this.flights.find(({ beat, target }) => beat === flight.beat && target === flight.target);
      fly(layer, flight.sprites, flight === first, timeline.animate, this.at(flight.beat), this.at(flight.beat + 1));
    }
    for (const [edge, beat] of runs) timeline.runMarker(edge, this.backwards, this.at(beat), this.at(beat + 1));
    this.bringIn(new Map(runs));

    const end = this.at(this.lastBeat + 1);
    void timeline.until(end + FADE).then(() => timeline.finish());
    return timeline.until(end - 30);
  }

  private get lastBeat(): number {
    return Math.max(this.beats.length - 1, 0);
  }

  /** The time at which a beat starts. */
  private at(beat: number): number {
    return this.begins + beat * Math.min(BEAT, ALL_BEATS / (this.lastBeat + 1));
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

  /** The flight that takes something away from a panel for good, if there is one. */
  private flightOutOf(element: Element): Flight | undefined {
    const body = this.changes.departed.get(element)?.body ?? element.closest(".body");
    const home = (source: Element) =>
      this.changes.departed.get(source)?.body ?? source.closest(".ghost")?.closest(".body");
    return this.flights.find(({ source }) => home(source) === body);
  }

  /** Room is made before anything arrives, but the gap that a flight leaves closes only as it goes. */
  private slideWhatStays(): void {
    const { changes, timeline } = this;
    const slides = [...changes.positions].map(([element, { x, y }]) => {
      const now = positionOf(element) ?? { x, y };
      return { element, offset: { x: x - now.x, y: y - now.y } };
    });
    for (const [strip, x] of changes.pointers) {
      const box = strip.querySelector<HTMLElement>(".pointer");
      const offset = box && { x: x - box.offsetLeft - box.offsetWidth / 2, y: 0 };
      if (box && offset) timeline.slide(box, offset, this.at(0), this.at(1), "::after");
    }
    for (const { element, offset } of slides.filter(({ offset: { x, y } }) => x !== 0 || y !== 0)) {
      const beat = this.flightOutOf(element)?.beat;
      if (beat === undefined) timeline.slide(element, offset, 0, this.begins);
      else timeline.slide(element, offset, this.at(beat), this.at(beat + 1));
    }
  }

  /** Shows what has left for a moment longer: until its flight starts, or until what replaces it arrives. */
  private takeAway(layer: Element, ghosts: (Departure & { element: Element })[]): void {
    const { changes, flights, timeline } = this;
    const isSource = (element: Element) => flights.some(({ source }) => source === element);
    const leave = (element: Element, shown: Element) => {
      const flight = flights.find(({ source }) => element.contains(source));
      const makesRoom = element.tagName === "TR" && !this.flightOutOf(element);
      const start = makesRoom ? 0 : this.at(flight?.beat ?? 0);
      timeline.fadeOut(shown, start, start + (isSource(element) ? 30 : FADE));
    };
    for (const { element, body, parent, sprite, leavesGap } of ghosts) {
      if (!overlap(sprite.rect, body.getBoundingClientRect())) continue;
      const replacing = flights.find(({ target }) => target.contains(parent));
      if (leavesGap)
        leave(element, draw(layer, sprite, isSource(element) ? "gone cause" : element.matches(".box") ? "gone" : ""));
      else if (replacing)
        timeline.fadeOut(draw(layer, sprite, ""), this.at(replacing.beat + 1) - FADE, this.at(replacing.beat + 1) - 60);
    }
    const handle = ghosts.filter(({ element }) => element.matches(".box") && isSource(element));
    if (handle[0] && !this.backwards)
      leave(handle[0].element, add(layer, "bracket", around(handle.map(({ sprite }) => sprite.rect))));
    for (const element of changes.erased.keys()) {
      leave(element, element);
      // A ghost must not be taken for the real thing.
      for (const part of [element, ...element.querySelectorAll("*")]) {
        for (const name of ["data-id", "data-node", "data-edge", "tabindex"]) part.removeAttribute(name);
      }
    }
  }

  /** Shows each new thing when its motion arrives, or else in the last beat. `runs` has the beat of each marker's edge. */
  private bringIn(runs: Map<Element, number>): void {
    const { changes, flights, timeline, lastBeat } = this;
    const arrive = (element: Element, beat: number) =>
      timeline.fadeIn(element, this.at(beat + 1) - 60, this.at(beat + 1));
    const departures = [...changes.departed.values()];
    const replacesRow = (row: Element) =>
      row.tagName === "TR" && departures.some(({ body, leavesGap }) => leavesGap && body.contains(row));
    for (const element of changes.entered) {
      const aimedAt = flights.find(({ target }) => target.contains(element));
      const within = flights.filter(({ target }) => element.contains(target));
      const id = element.matches(".edge-label") && element.getAttribute("data-id");
      const run = [...runs].find(([edge]) => edge === element || edge.getAttribute("data-id") === id);
      const beat = run?.[1] ?? within[0]?.beat ?? lastBeat;
      if (aimedAt) arrive(element, aimedAt.beat);
      else if (element.matches(".edge"))
        timeline.drawEdge(
          element,
          !runs.has(element) && this.growsBackwards(element),
          this.at(beat),
          this.at(beat + 1),
        );
      else if (within[0]) timeline.fadeIn(element, this.at(beat) - FADE, this.at(beat));
      // A changed word or row would otherwise leave a hole for a while.
      else if (element.matches("span:not(.box), s, sub, sup, tspan") || replacesRow(element))
        timeline.fadeIn(element, 0, CAUSE);
      else timeline.fadeIn(element, this.at(beat + 1) - FADE * 1.5, this.at(beat + 1));
      for (const flight of within) if (flight.target !== element) arrive(flight.target, flight.beat);
    }
    for (const cell of changes.blanks.filter((it) => it.firstChild !== null)) {
      const beat = flights.find(({ target }) => target.contains(cell))?.beat ?? lastBeat;
      timeline.animate(cell, [{ color: "transparent" }, {}], this.at(beat + 1) - 60, this.at(beat + 1));
      for (const part of cell.children) arrive(part, beat);
    }
  }

  /** An edge is drawn from the end that was there first. */
  private growsBackwards(edge: Element): boolean {
    const ends = (edge.getAttribute("data-branch") ?? edge.getAttribute("data-edge"))?.split(" ") ?? [];
    const [from, to] = ends.map((index) => edge.parentElement?.querySelector(`[data-node="${index}"]`));
    return Boolean(from && to && this.changes.hasEntered(from) && !this.changes.hasEntered(to));
  }
}

function overlap(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
}
