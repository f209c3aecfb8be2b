// Starts each group's worker on first use, puts one question to it at a time, and replaces it when it dies.
// src/worker/serve.rs is the other end.

import { type Assets, download, enginesIn, once } from "./assets.ts";

/** A worker that has not said "heard" by then is taken for dead. */
const HEARING_MS = 2_000;
/** The engine's limits keep it far below this. */
const ANSWER_MS = 60_000;

const NOT_LOADED = "This lab could not be loaded. Check the network, or reload the page; your work is in its address.";
const CRASHED = "The engine stopped on this input, which is a fault in Dragonlab. Your work is untouched.";
const TOO_SLOW = "The engine was stopped after its limit of 60 seconds. Try a smaller input; your work is untouched.";

/** The worker died before it took the question, so another may well answer it. */
class Unheard extends Error {}

export class Superseded extends Error {}

type Message = ["ready" | "heard" | "answer" | "failed" | "crashed", unknown];

interface Desk {
  worker?: Worker;
  /** Settles when the last question put has. */
  queue: Promise<unknown>;
  /** Ends the question under way. */
  giveUp?: (why: Error) => void;
}

export class Workers {
  private readonly desks = new Map<string, Desk>();

  /** A group's compiled engine and script, kept so that a restart needs no network. */
  private readonly load: (group: string) => Promise<[WebAssembly.Module, string]>;

  constructor(
    assets: Assets,
    readonly engines = enginesIn(assets),
  ) {
    this.load = once((group) =>
      Promise.all([
        engines(group),
        // From a blob, because a worker's script must be of the page's origin, and `api.js` may be used from another.
        assets(`${group}.js`)
          .then(download)
          .then((script) => URL.createObjectURL(new Blob([script], { type: "text/javascript" }))),
      ]),
    );
  }

  /** Starts to download what a group's first question will need. */
  prepare(group: string): void {
    this.load(group).catch(() => {});
  }

  ask(group: string, kind: string, body: unknown): Promise<unknown> {
    const desk = this.desks.get(group) ?? { queue: Promise.resolve() };
    this.desks.set(group, desk);
    const attempt = async () => exchange(desk, (desk.worker ??= await this.start(group)), [kind, body]);
    const answer = desk.queue
      .then(attempt)
      .catch((error) => (error instanceof Unheard ? attempt() : Promise.reject(error)));
    desk.queue = answer.catch(() => {});
    return answer;
  }

  interrupt(group: string): void {
    this.desks.get(group)?.giveUp?.(new Superseded("A newer request took this one's place."));
  }

  /** Ends a group's worker once it has answered what it was asked. */
  async dismiss(group: string): Promise<void> {
    const desk = this.desks.get(group);
    this.desks.delete(group);
    await desk?.queue;
    desk?.worker?.terminate();
  }

  private async start(group: string): Promise<Worker> {
    const [engine, script] = await this.load(group).catch(() => Promise.reject(new Error(NOT_LOADED)));
    const worker = new Worker(script, { name: group });
    return new Promise((resolve, reject) => {
      const fail = () => reject(new Error(NOT_LOADED));
      const onMessage = ({ data: [word] }: MessageEvent<Message>) => (word === "ready" ? resolve(worker) : fail());
      worker.addEventListener("message", onMessage, { once: true });
      worker.addEventListener("error", fail, { once: true });
      worker.postMessage(engine);
    });
  }
}

function exchange(desk: Desk, worker: Worker, question: [string, unknown]): Promise<unknown> {
  const over = new AbortController();
  let timer: number | undefined;
  const answer = new Promise((resolve, reject) => {
    const giveUp = (why: Error) => {
      worker.terminate();
      desk.worker = undefined;
      reject(why);
    };
    const wait = (milliseconds: number, why: Error) => {
      clearTimeout(timer);
      timer = setTimeout(() => giveUp(why), milliseconds);
    };
    const onMessage = ({ data: [word, body] }: MessageEvent<Message>) => {
      if (word === "heard") wait(ANSWER_MS, new Error(TOO_SLOW));
      else if (word === "answer") resolve(body);
      else if (word === "crashed") giveUp(new Error(CRASHED));
      else reject(new Error(String(body)));
    };
    desk.giveUp = giveUp;
    worker.addEventListener("message", onMessage, { signal: over.signal });
    wait(HEARING_MS, new Unheard(CRASHED));
    worker.postMessage(question);
  });
  return answer.finally(() => {
    clearTimeout(timer);
    over.abort();
    desk.giveUp = undefined;
  });
}
