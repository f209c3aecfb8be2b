// A first visit has nothing kept, so it gets lighter files: the page and its first engine packed with xz. For the LR
// lab that is a starter, which scripts/site/starter.js makes. It stands in until the parsing worker has arrived.

import { XzReadableStream } from "xz-decompress";
import { type Assets, type Engines, enginesIn } from "./assets.ts";
import { Superseded, Workers } from "./workers.ts";

const STARTER_LAB = "lr";
/** Leaves the network to the editor first, unless the reader does something. */
const HEAD_START_MS = 700;

/** Later engines come unpacked, since unpacking one would be felt while the reader types. */
function packedEnginesIn(assets: Assets, first: string): Engines {
  const plain = enginesIn(assets);
  const unpack = async (name: string) => {
    const { ok, body } = await fetch(await assets(`${name}.wasm.xz`));
    if (!ok || body === null) throw new Error(`${name}.wasm.xz was not served.`);
    return WebAssembly.compile(await new Response(new XzReadableStream(body)).arrayBuffer());
  };
  // Some hosts refuse a file whose extension they do not know.
  return (name) => {
    if (name === "starter") return unpack(name);
    return name === "page" || name === first ? unpack(name).catch(() => plain(name)) : plain(name);
  };
}

/** Workers that put the LR lab's first questions to the starter. It stops on any that it has no code for. */
export class FirstWorkers extends Workers {
  private standingIn: boolean;
  private questions = 0;
  private relieving = false;

  /** `lab` is the lab that opens first, and `group` its worker. */
  constructor(assets: Assets, lab: string, group = "") {
    const standingIn = lab === STARTER_LAB && group === "parsing";
    super(assets, packedEnginesIn(assets, standingIn ? "starter" : group));
    this.standingIn = standingIn;
  }

  override prepare(group: string): void {
    super.prepare(this.answerer(group));
  }

  override async ask(group: string, kind: string, body: unknown): Promise<unknown> {
    if (this.answerer(group) === group) return super.ask(group, kind, body);
    if (kind === "show" && (body as { request: { lab: string } }).request.lab === STARTER_LAB) {
      try {
        const answer = await super.ask("starter", kind, body);
        setTimeout(() => this.relieve(body), this.questions++ === 0 ? HEAD_START_MS : 0);
        return answer;
      } catch (error) {
        if (error instanceof Superseded) throw error;
      }
    }
    this.standDown();
    return super.ask(group, kind, body);
  }

  override interrupt(group: string): void {
    super.interrupt(this.answerer(group));
  }

  private answerer(group: string): string {
    return this.standingIn && group === "parsing" ? "starter" : group;
  }

  /** The parsing worker takes over once it has answered what the starter did, so that it starts warm. */
  private relieve(show: unknown): void {
    if (this.relieving || !this.standingIn) return;
    this.relieving = true;
    super.ask("parsing", "show", show).then(
      () => this.standDown(),
      () => (this.relieving = false),
    );
  }

  private standDown(): void {
    this.standingIn = false;
    void this.dismiss("starter");
  }
}
