// Pictures of things in the panels. They are drawn in a layer over the page, so they can travel from panel to panel.

/** More words than this in one sprite could not be followed by eye. */
const MAX_WORDS = 40;

interface Word {
  text: string;
  rect: DOMRect;
  style: Partial<CSSStyleDeclaration>;
}

/** How an element looked at one moment. Its rectangles count from the window's corner. */
export interface Sprite {
  rect: DOMRect;
  radius: number;
  words: Word[];
}

/** Starts one animation, which runs from `start` to `end` on the step's timeline. */
export type Animate = (element: Element, keyframes: Keyframe[], start: number, end: number) => void;

export function spriteOf(element: Element): Sprite {
  const ground = element.querySelector<SVGRectElement>(":scope > .ground");
  const scale = element instanceof SVGGraphicsElement ? (element.getScreenCTM()?.a ?? 1) : 1;
  // Of a whole box in a drawing, only the outline and the name travel.
  const lettered = element.querySelector(":scope > .heading") ?? element;
  const words: Word[] = [];
  const range = document.createRange();
  const texts = document.createTreeWalker(lettered, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node?.parentElement && words.length < MAX_WORDS; node = texts.nextNode()) {
    const { color, fill, fontFamily, fontSize, fontStyle, fontWeight } = getComputedStyle(node.parentElement);
    const size = `${parseFloat(fontSize) * scale}px`;
    const style = {
      color: element instanceof SVGElement ? fill : color,
      fontFamily,
      fontSize: size,
      fontStyle,
      fontWeight,
    };
    for (const { 0: text, index } of (node.textContent ?? "").matchAll(/\S+/g)) {
      range.setStart(node, index);
      range.setEnd(node, index + text.length);
      const rect = range.getBoundingClientRect();
      if (rect.width > 0) words.push({ text, rect, style });
    }
  }
  const radius = ground ? ground.rx.baseVal.value * scale : 3;
  // A row is as wide as its panel, most of which is empty.
  const isRow = element.tagName === "TR" && words.length > 0;
  const rect = isRow
    ? around(
        words.map((word) => word.rect),
        2,
      )
    : (ground ?? element).getBoundingClientRect();
  return { rect, radius, words: words.slice(0, MAX_WORDS) };
}

export function shifted(sprite: Sprite, x: number, y: number): Sprite {
  const shift = (rect: DOMRect) => new DOMRect(rect.x + x, rect.y + y, rect.width, rect.height);
  const words = sprite.words.map((word) => ({ ...word, rect: shift(word.rect) }));
  return { ...sprite, rect: shift(sprite.rect), words };
}

/** A sprite that is scrolled out of `view` is brought to its edge, so that it is seen to come from that side. */
export function keptWithin(sprite: Sprite, view: DOMRect): Sprite {
  const { x, y, width, height } = sprite.rect;
  const shift = (middle: number, min: number, max: number) => Math.max(min, Math.min(max, middle)) - middle;
  return shifted(sprite, shift(x + width / 2, view.left, view.right), shift(y + height / 2, view.top, view.bottom));
}

export function around(rects: DOMRect[], margin = 0): DOMRect {
  const [left, top] = [Math.min(...rects.map((it) => it.left)), Math.min(...rects.map((it) => it.top))];
  const [right, bottom] = [Math.max(...rects.map((it) => it.right)), Math.max(...rects.map((it) => it.bottom))];
  return new DOMRect(left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin);
}

function translate(x: number, y: number): string {
  return `translate(${x}px,${y}px)`;
}

function place({ x, y, width, height }: DOMRect) {
  return { transform: translate(x, y), width: `${width}px`, height: `${height}px` };
}

export function add(parent: Element, className: string, rect?: DOMRect): HTMLElement {
  const element = parent.appendChild(document.createElement("div"));
  element.className = className;
  if (rect) Object.assign(element.style, place(rect));
  return element;
}

function addWord(parent: Element, { text, rect, style }: Word): HTMLElement {
  const element = add(parent, "word", rect);
  element.textContent = text;
  Object.assign(element.style, style, { lineHeight: `${rect.height}px` });
  return element;
}

/** Draws a sprite where it was. */
export function draw(layer: Element, sprite: Sprite, className: string): HTMLElement {
  const group = add(layer, "sprite");
  add(group, className, sprite.rect);
  for (const word of sprite.words) addWord(group, word);
  return group;
}

/** Flies `from` to `to`. A word that both have goes to its new place, which is how an item's dot is seen to move. */
export function fly(
  layer: Element,
  [from, to]: [Sprite, Sprite],
  bringsNewWords: boolean,
  animate: Animate,
  start: number,
  end: number,
): void {
  const spare = [...from.words];
  const origins = to.words.map(({ text }) => {
    const index = spare.findIndex((word) => word.text === text);
    return index < 0 ? undefined : spare.splice(index, 1)[0];
  });
  const taken = origins.flatMap((word) => word?.rect ?? []);
  // A member that is picked out of a set, or a symbol out of a rule, leaves the rest behind.
  const isPicked = taken.length > 0 && taken.length === origins.length && spare.length > 0;
  const source = isPicked ? around(taken, 2) : from.rect;
  // Where both ends begin alike, as two states' names do, the words that differ keep their places beside that word.
  const [first, firstAfter] = [from.words[0], to.words[0]];
  const [near, far] = first && firstAfter && origins[0] === first ? [first.rect, firstAfter.rect] : [source, to.rect];
  const [dx, dy] = [
    far.x + far.width / 2 - (near.x + near.width / 2),
    far.y + far.height / 2 - (near.y + near.height / 2),
  ];

  // The sprite is drawn at its target and moves as one piece. Only the parts that differ have animations of their own.
  const group = add(layer, "sprite travelling");
  const visible = [
    { opacity: 1, offset: 0.01 },
    { opacity: 1, offset: 0.99 },
  ];
  animate(
    group,
    [{ transform: translate(-dx, -dy), opacity: 0 }, ...visible, { transform: "none", opacity: 0 }],
    start,
    end,
  );
  const outline = add(group, "outline", to.rect);
  outline.style.borderRadius = `${to.radius}px`;
  const before = new DOMRect(source.x + dx, source.y + dy, source.width, source.height);
  if (Math.abs(before.width - to.rect.width) + Math.abs(before.height - to.rect.height) > 8) {
    animate(outline, [{ ...place(before), borderRadius: `${from.radius}px` }, {}], start, end);
  }

  const arriving = add(group, "");
  to.words.forEach((word, index) => {
    const origin = origins[index]?.rect;
    if (!origin) return void (bringsNewWords && addWord(arriving, word));
    const element = addWord(group, word);
    const [x, y] = [origin.x + dx, origin.y + dy];
    if (Math.hypot(x - word.rect.x, y - word.rect.y) > 2)
      animate(element, [{ transform: translate(x, y) }, {}], start, end);
  });
  const leaving = add(group, "");
  if (!isPicked) for (const word of shifted({ ...from, words: spare }, dx, dy).words) addWord(leaving, word);
  const [early, late] = [start + (end - start) * 0.4, start + (end - start) * 0.6];
  if (arriving.firstChild) animate(arriving, [{ opacity: 0 }, { opacity: 1 }], early, late);
  if (leaving.firstChild) animate(leaving, [{ opacity: 1 }, { opacity: 0 }], early, late);
}
