// What the page calls to fill its panels and to animate a step. src/app/host.rs declares it.

import { keepingFocus, patch } from "./patch.ts";
import { type Motion, Step } from "./step.ts";

/** The step whose changes are being noted, and the last one that was played. */
let noting: Step | undefined;
let playing: Step | undefined;

/** Ends any animation at once. */
export function finishStep(): void {
  playing?.finish();
  noting = playing = undefined;
}

/** Call before the panels are filled with a step that is to be animated. */
export function beginStep(beats: Motion[][], backwards: boolean, pace: number): void {
  finishStep();
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) noting = new Step(beats, backwards, pace);
}

/** Resolves when the step's effects have arrived: at once, if no step has begun. */
export async function playStep(): Promise<void> {
  if (noting === undefined) return;
  [playing, noting] = [noting, undefined];
  await playing.play();
}

/** A panel of another result, or a large table after a jump, has little to keep. It is quicker to replace than to patch. */
export function fill(body: Element, html: string, isSameResult: boolean): void {
  keepingFocus(body, () => {
    if (!isSameResult || (noting === undefined && body.querySelector(".windowed"))) return void (body.innerHTML = html);
    for (const ghost of body.querySelectorAll(".ghost, .runner")) ghost.remove();
    const changes = body.closest(".stage") ? noting?.changes : undefined;
    patch(body, html, changes && ((difference) => changes.note(body, difference)));
  });
}
