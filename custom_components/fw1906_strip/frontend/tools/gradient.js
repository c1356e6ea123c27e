/** Laying a blend of colours from one pixel to another. */

import { cssColor, cssGradient } from "../colors.js";
import { element, iconButton, markChosen, radioGroup, setChildren } from "../dom.js";
import { DOMAIN } from "../identity.js";
import { text } from "../texts.js";
import { Palettes } from "./palettes.js";
import { BLACK, Swatches } from "./swatches.js";

const MIN_STOPS = 2;
const MAX_STOPS = 7;

export class GradientTool {
  #light;
  #stage;
  #layout;
  #colors = [];
  #chosen = 0;
  /** Where the gradient starts, from the first tap until the second. */
  #anchor = null;

  #radio = radioGroup();
  #stops = Array.from({ length: MAX_STOPS }, (_, index) =>
    this.#radio("swatch stop", "", () => this.#select(index)),
  );
  #bar = element("fieldset", { class: "bar", "aria-label": text("gradient.stops") });
  #remove = iconButton("minus", text("gradient.remove"), () => this.#removeStop());
  #add = iconButton("plus", text("gradient.add"), () => this.#addStop());
  #swatches = new Swatches(text("gradient.stop_in"), (color) => {
    this.#edit(this.#colors.with(this.#chosen, color), this.#chosen);
  });
  #palettes = new Palettes((name) => {
    this.#colors = this.#layout.palettes[name].slice(0, MAX_STOPS);
    this.#select(0);
  });

  element = element(
    "div",
    { class: "stack" },
    element("div", { class: "row" }, this.#bar, this.#remove, this.#add),
    this.#swatches.element,
    this.#palettes.element,
  );
  pen = {
    hint: text("gradient.hint"),
    keys: text("gradient.keys"),
    stroke: () => this.#stroke(),
    cancel: () => this.#release(),
  };

  constructor({ light, stage }) {
    this.#light = light;
    this.#stage = stage;
  }

  setLayout(layout) {
    this.#layout = layout;
    this.#palettes.setLayout(layout);
    this.#palettes.show(null);
    if (!this.#swatches.setLayout(layout)) return;
    const { orange, purple, warm_white: warm, cold_white: cold, white } = this.#swatches.colors;
    this.#edit([orange ?? warm ?? white, purple ?? cold ?? BLACK], 0);
  }

  fill() {
    this.#lay(0, this.#layout.pixel_count - 1);
  }

  /** A stroke that ends where it began is a tap, and the next one goes on from there. */
  #stroke() {
    let to;
    return {
      extend: (pixels) => {
        this.#anchor ??= pixels[0];
        to = pixels.at(-1);
        this.#stage.select(this.#anchor, to);
      },
      finish: () => {
        if (this.#anchor === null) return null;
        if (this.#anchor === to) return this.#stage.wait(text("gradient.begun"));
        this.#lay(this.#anchor, to);
        return text("gradient.laid");
      },
    };
  }

  #lay(from, to) {
    this.#release();
    this.#light.change(`${DOMAIN}.paint`, {
      colors: to < from ? this.#colors.toReversed() : this.#colors,
      first: Math.min(from, to) + 1,
      last: Math.max(from, to) + 1,
    });
  }

  #release() {
    this.#anchor = null;
    this.#stage.select();
    this.#stage.wait(null);
  }

  #addStop() {
    const [colors, chosen] = [this.#colors, this.#chosen];
    if (colors.length === MAX_STOPS) return;
    this.#edit(colors.toSpliced(chosen, 0, colors[chosen]), chosen + 1);
  }

  #removeStop() {
    if (this.#colors.length === MIN_STOPS) return;
    this.#edit(this.#colors.toSpliced(this.#chosen, 1), Math.max(this.#chosen - 1, 0));
  }

  #edit(colors, chosen) {
    this.#colors = colors;
    this.#palettes.show(null);
    this.#select(chosen);
  }

  #select(chosen) {
    const colors = this.#colors;
    this.#chosen = chosen;
    const stops = this.#stops.slice(0, colors.length);
    setChildren(this.#bar, ...stops);
    markChosen(stops, stops[chosen]);
    for (const [index, stop] of stops.entries()) {
      const key = this.#swatches.keyOf(colors[index]);
      const color = key ? text(`color.${key}`) : colors[index];
      stop.control.ariaLabel = stop.title = text("gradient.stop", { number: index + 1, color });
      stop.style.setProperty("--swatch", cssColor(colors[index]));
    }
    this.#bar.style.background = cssGradient(colors);
    // Not `disabled`, which would take the focus from a button that was just pressed.
    this.#remove.ariaDisabled = String(colors.length === MIN_STOPS);
    this.#add.ariaDisabled = String(colors.length === MAX_STOPS);
    this.#swatches.show(colors[chosen]);
  }
}
