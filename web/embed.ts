// Defines <dragon-lab>, which shows a lab in a frame of its own once it is scrolled near. docs/lecturers.md lists its
// attributes; src/link/snippet.rs writes it.

const script = document.currentScript ?? document.querySelector('script[src$="embed.js"]');
const page = new URL("index.html", script instanceof HTMLScriptElement ? script.src : location.href);

/** Attributes that are the element's own, or HTML's. Every other is a link parameter. */
const NOT_PARAMETERS = /^(lab|src|link|id|class|style|title|lang|dir|hidden|slot|role|tabindex|data-.*|aria-.*|on.*)$/;
const FLAGS = ["readonly", "single", "practice"];

/** Drops the line ends next to the tags, and the indentation that all lines share. */
function unindent(text: string): string {
  const lines = text.replace(/^[ \t]*\n|\n[ \t]*$/g, "").split("\n");
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/[^ \t]/));
  const shared = indents.reduce((least, indent) => Math.min(least, indent), indents[0] ?? 0);
  return lines.map((line) => line.slice(shared)).join("\n");
}

class DragonLab extends HTMLElement {
  private readonly frame = document.createElement("iframe");

  private readonly visibility = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      this.visibility.disconnect();
      this.load().catch((error: Error) => this.shadowRoot?.replaceChildren(`Dragonlab: ${error.message}`));
    },
    { rootMargin: "200px" },
  );

  private readonly resize = ({ source, data }: MessageEvent<{ dragonlabHeight?: unknown } | null>) => {
    const height = data?.dragonlabHeight;
    if (source === this.frame.contentWindow && typeof height === "number") this.frame.style.height = `${height}px`;
  };

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`:host { display: block } :host([hidden]) { display: none } :host(:not([data-loaded])) { min-height: 640px }
      iframe { display: block; width: 100%; height: 640px; border: 0; border-radius: 8px; outline: 1px solid #8885 }`);
    this.attachShadow({ mode: "open" }).adoptedStyleSheets = [sheet];
  }

  connectedCallback(): void {
    addEventListener("message", this.resize);
    if (this.frame.src) return;
    // While the document is being parsed, the element's children may not all be there.
    if (document.readyState !== "loading") this.visibility.observe(this);
    else document.addEventListener("DOMContentLoaded", () => this.visibility.observe(this), { once: true });
  }

  disconnectedCallback(): void {
    removeEventListener("message", this.resize);
    this.visibility.disconnect();
  }

  private async load(): Promise<void> {
    const parameters = [...(await this.parameters())].map((pair) => pair.map(encodeURIComponent).join("="));
    const link = this.getAttribute("link")?.replace(/^[^#]*/, "") ?? `#/${this.getAttribute("lab") ?? ""}`;
    this.frame.title = this.title || "Dragonlab";
    this.frame.src = `${page.href}${link}${link.includes("?") ? "&" : "?"}${parameters.join("&")}`;
    this.shadowRoot?.replaceChildren(this.frame);
    this.toggleAttribute("data-loaded", true);
  }

  private async parameters(): Promise<Map<string, string>> {
    const parameters = new Map<string, string>();
    const text = [...this.childNodes]
      .map((node) => (node instanceof HTMLScriptElement ? "" : node.textContent))
      .join("");
    if (text.trim()) parameters.set("source", unindent(text));
    for (const child of this.querySelectorAll<HTMLScriptElement>('script[type="text/plain"]')) {
      parameters.set(child.dataset.name ?? "source", unindent(child.text));
    }
    for (const { name, value } of this.attributes) {
      if (!NOT_PARAMETERS.test(name))
        parameters.set(name, FLAGS.includes(name) && ["", name].includes(value) ? "1" : value);
    }
    const src = this.getAttribute("src");
    if (src !== null) parameters.set("source", await textAt(src));
    return parameters.set("embed", "1");
  }
}

async function textAt(address: string): Promise<string> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} could not be loaded (${response.status}). Check the src attribute.`);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(await response.arrayBuffer());
  } catch {
    throw new Error(`${address} is not UTF-8. Save it as UTF-8.`);
  }
}

if (!customElements.get("dragon-lab")) customElements.define("dragon-lab", DragonLab);
