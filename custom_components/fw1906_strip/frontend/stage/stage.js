/** The dark panel with the live picture, its marks, a cursor and a caption. */

import { element, setText } from "../dom.js";
import { line, text } from "../texts.js";
import { Frame } from "./frame.js";
import { Geometry } from "./geometry.js";
import { followKeys, followPointer } from "./gestures.js";
import { Picture } from "./picture.js";

const MARK_COLORS = ["#7cc4ff", "#ffc98a", "#9be0a8", "#f3a6d4", "#c0b0ff"];
/** The width that a digit needs in the cell of skipped chips. */
const DIGIT_WIDTH = 6;

function place(node, box) {
  for (const [side, length] of Object.entries(box)) node.style[side] = `${length}px`;
  return node;
}

export class Stage {
  #picture = new Picture();
  #marks = element("div");
  #selection = element("div");
  #ring = element("div", { class: "ring", hidden: "" });
  #surface = element(
    "div",
    { class: "surface", "aria-label": text("picture.label"), hidden: "" },
    ...this.#picture.canvases,
    this.#marks,
    this.#selection,
    this.#ring,
  );
  #room = element("div", { class: "room" }, this.#surface);
  #notice = element("div", { class: "notice", role: "status" });
  #layout = null;
  #frame = null;
  #width = 0;
  #showSegments = true;
  /** The `pixel` on which a pen waits for more, and its `prompt`, or null. */
  #wait = null;

  geometry = null;
  /**
   * What gestures draw with, or null. A pen has a `hint`, `keys` to explain the keyboard,
   * `stroke()`, and perhaps `erase(pixel)` and `cancel()`. A stroke has `extend(pixels)`
   * and perhaps `finish()`. Those that draw may return an outcome to announce.
   */
  pen = null;
  /** The pixel that the keyboard acts on, counted from 0. */
  cursor = 0;
  /** Says which pixel the cursor is on, and what it shows. */
  caption = element("span", { class: "caption", "aria-live": "polite" });
  element = element("div", { class: "stage" }, this.#room, this.#notice);

  constructor() {
    followPointer(this.#surface, this);
    followKeys(this.#surface, this);
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      // Arranging changes the observed height, which is an error inside this callback.
      requestAnimationFrame(() => this.#arrange());
    }).observe(this.#room);
  }

  setPen(pen) {
    this.pen?.cancel?.();
    this.pen = pen;
    this.point(null);
    this.element.classList.toggle("paintable", Boolean(pen));
    this.#surface.tabIndex = pen ? 0 : -1;
    this.#surface.role = pen ? "application" : "img";
    this.#surface.ariaDescription = pen?.keys ?? null;
    this.caption.dataset.hint = pen?.hint ?? "";
  }

  showSegments(shown) {
    this.#showSegments = shown;
    this.#arrange();
  }

  setLayout(layout) {
    this.#layout = layout;
    this.#frame = new Frame(layout);
    this.cursor = Math.min(this.cursor, layout.pixel_count - 1);
    this.#arrange();
  }

  setPixels(base64) {
    this.#frame = new Frame(this.#layout, base64);
    if (this.geometry) this.#picture.draw(this.#frame);
  }

  /** Covers the picture with the reason why it is not live, or uncovers it for "". */
  setNotice(notice) {
    setText(this.#notice, notice);
    this.#surface.inert = Boolean(notice);
  }

  /** Moves the cursor to a pixel, or hides it for null. */
  point(pixel) {
    if (pixel === this.cursor && !this.#ring.hidden) return;
    this.#ring.hidden = pixel === null || !this.pen;
    if (!this.#ring.hidden) {
      this.cursor = pixel;
      place(this.#ring, this.geometry.box(pixel));
    }
    this.#describe();
  }

  get waiting() {
    return this.#wait !== null;
  }

  /** Keeps a prompt in the caption, wherever the cursor goes, until it is called with null. */
  wait(prompt) {
    if (!prompt && !this.waiting) return;
    this.#wait = prompt && { pixel: this.cursor, prompt };
    this.#describe();
  }

  /** Outlines the pixels from one to another, or none without arguments. */
  select(from, to) {
    const boxes = from === undefined ? [] : this.geometry.boxes(from, to);
    this.#selection.replaceChildren(
      ...boxes.map((box) => place(element("div", { class: "selection" }), box)),
    );
  }

  /** Says what was just done at the cursor, if that is showing. */
  announce(outcome) {
    if (outcome && !this.#ring.hidden) this.#setCaption(this.cursor, outcome);
  }

  // Not on every frame: an effect would keep a screen reader talking.
  #describe() {
    const pixel = this.#ring.hidden ? this.#wait?.pixel : this.cursor;
    if (pixel === undefined) setText(this.caption, "");
    else this.#setCaption(pixel, this.#wait?.prompt ?? this.#frame.describe(pixel));
  }

  #setCaption(pixel, look) {
    const { pixel_count: count, segments, gaps, joints } = this.#layout;
    const number = pixel + 1;
    const holds = (piece) => Math.min(...piece) <= number && number <= Math.max(...piece);
    const chips = gaps.reduce((sum, gap) => sum + (gap.after === pixel ? gap.chips : 0), 0);
    const caption = line(
      text("picture.pixel", { number, count }),
      look,
      ...segments.filter(({ pieces }) => pieces.some(holds)).map(({ name }) => name),
      joints.includes(pixel) && text("picture.after_joint"),
      chips && text("picture.after_gap", { chips }),
    );
    setText(this.caption, caption);
  }

  #arrange() {
    if (!this.#layout || !this.#width) return;
    const pointing = !this.#ring.hidden;
    this.point(null);
    this.pen?.cancel?.();
    this.#surface.hidden = false;

    const segments = this.#showSegments ? this.#layout.segments : [];
    this.geometry = new Geometry({ ...this.#layout, segments }, this.#width);
    const { width, height, marks, gaps, joints } = this.geometry;
    place(this.#surface, { width, height });
    this.#marks.replaceChildren(
      ...marks.map(segmentMark),
      ...gaps.map(gapMark),
      ...joints.map(jointMark),
    );
    this.#picture.setGeometry(this.geometry);
    this.#picture.draw(this.#frame);
    if (pointing) this.point(this.cursor);
  }
}

function segmentMark({ segment, index, named, ...box }) {
  const mark = element("div", { class: "mark", title: segment.name });
  if (named) mark.append(segment.name);
  mark.style.setProperty("--mark-color", MARK_COLORS[index % MARK_COLORS.length]);
  return place(mark, box);
}

function gapMark({ chips, ...box }) {
  const mark = element("div", { class: "gap", title: text("picture.gap", { chips }) });
  if (box.width >= (String(chips).length + 1) * DIGIT_WIDTH) mark.append(chips);
  return place(mark, box);
}

function jointMark(box) {
  return place(element("div", { class: "joint", title: text("picture.joint") }), box);
}
