// Starts each group's worker on first use, puts one question to it at a time, and replaces it when it dies.
// src/worker/serve.rs is the other end.

import { type Assets, download, plainEngines, once } from "./assets.ts";

/** A worker that has not said "received" by then is taken for dead. */
const RECEIPT_MS = 2_000;
/** The engine's limits keep it far below this. */
const ANSWER_MS = 60_000;

const NOT_LOADED = "This lab could not be loaded. Check the network, or reload the page; your work is in its address.";
const CRASHED = "The engine stopped on this input, which is a fault in Dragonlab. Your work is untouched.";
const TOO_SLOW = "The engine was stopped after its limit of 60 seconds. Try a smaller input; your work is untouched.";

/** The worker died before it took the question, so another may well answer it. */
class NotReceived extends Error {}

type Message = ["ready" | "received" | "answer" | "failed" | "crashed", unknown];

interface Connection {
  worker?: Worker;
  /** Settles when the last question put has. */
  queue: Promise<unknown>;
  /** Ends the question under way. */
  abort?: (why: Error) => void;
}

export class Workers {
  private readonly connections = new Map<string, Connection>();

  /** A group's compiled engine and script, kept so that a restart needs no network. */
  private readonly load: (group: string) => Promise<[WebAssembly.Module, string]>;

  constructor(assets: Assets, engines = plainEngines(assets)) {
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
    const connection = this.connections.get(group) ?? { queue: Promise.resolve() };
    this.connections.set(group, connection);
    const attempt = async () => exchange(connection, (connection.worker ??= await this.start(group)), [kind, body]);
    const answer = connection.queue
      .then(attempt)
      .catch((error) => (error instanceof NotReceived ? attempt() : Promise.reject(error)));
    connection.queue = answer.catch(() => {});
    return answer;
  }

  interrupt(group: string): void {
    this.connections.get(group)?.abort?.(new Error("A newer request took this one's place."));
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

function exchange(connection: Connection, worker: Worker, question: [string, unknown]): Promise<unknown> {
  const over = new AbortController();
  let timer: number | undefined;
  const answer = new Promise((resolve, reject) => {
    const abort = (why: Error) => {
      worker.terminate();
      connection.worker = undefined;
      reject(why);
    };
    const wait = (milliseconds: number, why: Error) => {
      clearTimeout(timer);
      timer = setTimeout(() => abort(why), milliseconds);
    };
    const onMessage = ({ data: [word, body] }: MessageEvent<Message>) => {
      if (word === "received") wait(ANSWER_MS, new Error(TOO_SLOW));
      else if (word === "answer") resolve(body);
      else if (word === "crashed") abort(new Error(CRASHED));
      else reject(new Error(String(body)));
    };
    connection.abort = abort;
    worker.addEventListener("message", onMessage, { signal: over.signal });
    wait(RECEIPT_MS, new NotReceived(CRASHED));
    worker.postMessage(question);
  });
  return answer.finally(() => {
    clearTimeout(timer);
    over.abort();
    connection.abort = undefined;
  });
}
