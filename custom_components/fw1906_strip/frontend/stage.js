/** The dark panel with the live picture, the segment marks, a cursor and a caption. */

import { element, setText } from "./dom.js";
import { Frame } from "./frame.js";
import { Geometry } from "./geometry.js";
import { followKeys, followPointer } from "./gestures.js";
import { ERASER } from "./palette.js";
import { Picture } from "./picture.js";

const MARK_COLORS = ["#7cc4ff", "#ffc98a", "#9be0a8", "#f3a6d4", "#c0b0ff"];
const KEY_HELP =
  "Arrow keys move. Space paints, Delete erases, and Shift paints while moving.";

function place(node, box) {
  for (const [side, length] of Object.entries(box)) node.style[side] = `${length}px`;
}

export class Stage {
  #picture = new Picture();
  #marks = element("div", { class: "marks" });
  #ring = element("div", { class: "ring", hidden: "" });
  #surface = element(
    "div",
    { class: "surface", "aria-label": "Pixels", hidden: "" },
    ...this.#picture.layers,
    this.#marks,
    this.#ring,
  );
  #room = element("div", { class: "room" }, this.#surface);
  #notice = element("div", { class: "notice", role: "status" });
  #onPaint;
  #layout = null;
  #frame = null;
  #width = 0;
  #showSegments = true;
  #paintable = false;

  geometry = null;
  /** The pixel that the keyboard acts on, counted from 0. */
  cursor = 0;
  /** Says which pixel the cursor is on, and what it shows. */
  caption = element("span", { class: "caption", "aria-live": "polite" });
  element = element("div", { class: "stage" }, this.#room, this.#notice);

  /** `onPaint` gets pixels, and a brush if not the chosen one. It returns the brush used. */
  constructor(onPaint) {
    this.#onPaint = onPaint;
    followPointer(this.#surface, this);
    followKeys(this.#surface, this);
    new ResizeObserver(([{ contentRect }]) => {
      if (!contentRect.width || contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      // Arranging changes the observed height, which is an error inside this callback.
      requestAnimationFrame(() => this.#arrange());
    }).observe(this.#room);
  }

  configure({ paintable, showSegments }) {
    this.#paintable = paintable;
    this.#showSegments = showSegments;
    this.element.classList.toggle("paintable", paintable);
    this.#surface.tabIndex = paintable ? 0 : -1;
    this.#surface.role = paintable ? "application" : "img";
    this.#surface.ariaDescription = paintable ? KEY_HELP : null;
    this.#arrange();
  }

  setLayout(layout) {
    this.#layout = layout;
    this.#frame = layout && new Frame(layout);
    this.cursor = Math.min(this.cursor, (layout?.pixel_count ?? 1) - 1);
    this.#arrange();
  }

  setPixels(base64) {
    this.#frame = new Frame(this.#layout, base64);
    if (this.geometry) this.#picture.draw(this.#frame);
  }

  /** Covers the picture with the reason why it is not live, or uncovers it for "". */
  setNotice(text) {
    setText(this.#notice, text);
    this.#surface.inert = Boolean(text);
  }

  /** Moves the cursor to a pixel, or hides it for null. */
  point(pixel) {
    if (pixel === this.cursor && !this.#ring.hidden) return;
    this.#ring.hidden = pixel === null || !this.#paintable;
    if (this.#ring.hidden) {
      setText(this.caption, "");
      return;
    }
    this.cursor = pixel;
    place(this.#ring, this.geometry.box(pixel));
    this.#announce(this.#frame.describe(pixel));
  }

  paint(pixels, brush) {
    if (this.#paintable) this.#announce(this.#onPaint(pixels, brush).outcome);
  }

  erase(pixels) {
    this.paint(pixels, ERASER);
  }

  // Not on every frame: an effect would keep a screen reader talking.
  #announce(look) {
    const number = this.cursor + 1;
    const segments = this.#layout.segments
      .filter(({ first, last }) => first <= number && number <= last)
      .map(({ name }) => name);
    const where = `Pixel ${number} of ${this.#layout.pixel_count}`;
    setText(this.caption, [where, look, ...segments].join(" · "));
  }

  #arrange() {
    const ready = Boolean(this.#layout && this.#width);
    const pointing = !this.#ring.hidden;
    this.point(null);
    this.#surface.hidden = !ready;
    this.geometry = null;
    if (!ready) return;

    const segments = this.#showSegments ? this.#layout.segments : [];
    this.geometry = new Geometry({ ...this.#layout, segments }, this.#width);
    const { width, height, marks } = this.geometry;
    place(this.#surface, { width, height });
    this.#marks.replaceChildren(...marks.map(markElement));
    this.#picture.setGeometry(this.geometry);
    this.#picture.draw(this.#frame);
    if (pointing) this.point(this.cursor);
  }
}

function markElement({ segment, index, named, ...box }) {
  const mark = element("div", { class: "mark", title: segment.name });
  if (named) mark.append(segment.name);
  mark.style.setProperty("--mark-color", MARK_COLORS[index % MARK_COLORS.length]);
  place(mark, box);
  return mark;
}
