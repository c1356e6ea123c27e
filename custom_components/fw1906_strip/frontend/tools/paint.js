/** Painting pixels in one colour. */

import { span } from "../stage/gestures.js";
import { text } from "../texts.js";
import { BLACK, Swatches } from "./swatches.js";

export class PaintTool {
  #light;
  #count = 0;
  #swatches = new Swatches(text("paint.with"));

  element = this.#swatches.element;
  pen = {
    hint: text("paint.hint"),
    keys: text("paint.keys"),
    stroke: () => this.#stroke(this.#swatches.color),
    erase: (pixel) => this.#stroke(BLACK).extend([pixel]),
  };

  constructor({ light }) {
    this.#light = light;
  }

  setLayout(layout) {
    this.#count = layout.pixel_count;
    this.#swatches.setLayout(layout);
  }

  fill() {
    this.pen.stroke().extend(span(0, this.#count - 1));
  }

  #stroke(color) {
    const paint = this.#light.brush(color);
    const painted = new Set();
    const outcome = this.#outcome(color);
    return {
      extend(pixels) {
        const fresh = pixels.filter((pixel) => !painted.has(pixel));
        for (const pixel of fresh) painted.add(pixel);
        if (fresh.length) paint(fresh);
        return outcome;
      },
    };
  }

  #outcome(color) {
    if (color === BLACK) return text("paint.erased");
    const key = this.#swatches.keyOf(color);
    return key ? text("paint.painted_in", { color: text(`look.${key}`) }) : text("paint.painted");
  }
}
