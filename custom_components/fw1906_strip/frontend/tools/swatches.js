/** A choice of one colour, among those that the LEDs can show. */

import { cssColor } from "../colors.js";
import { element, icon, markChosen, radioGroup } from "../dom.js";
import { text } from "../texts.js";

export const BLACK = "#000000";

const HUES = {
  red: "#ff0000",
  orange: "#ff8000",
  yellow: "#ffdd00",
  green: "#00ff00",
  cyan: "#00e0ff",
  blue: "#0000ff",
  purple: "#9000ff",
  pink: "#ff30b0",
};

function whites({ leds, warm_kelvin: warm, cold_kelvin: cold }) {
  if (leds.cold && leds.warm) {
    // Equal duty on both LEDs is halfway in mireds.
    const neutral = Math.round(2 / (1 / warm + 1 / cold));
    return { warm_white: `${warm}K`, neutral_white: `${neutral}K`, cold_white: `${cold}K` };
  }
  if (leds.cold || leds.warm) return { white: `${leds.cold ? cold : warm}K` };
  return { white: "#ffffff" };
}

export class Swatches {
  #onChoose;
  #picker = element("input", { type: "color", value: "#00ffa0", "aria-label": text("color.other") });
  #custom = element("label", { class: "swatch custom", title: text("color.other") }, this.#picker);
  #radio = radioGroup();
  #swatches = new Map();
  /** The picker's `value` and the chosen `color`, as they were when the picker opened. */
  #opened = {};

  /** The colours on offer as actions take them, by the keys of their texts. */
  colors = {};
  color;
  element;

  /** With `onChoose` it edits a colour that is in use. Without, it holds that of a brush. */
  constructor(label, onChoose) {
    this.#onChoose = onChoose;
    this.element = element("fieldset", { class: "swatches", "aria-label": label });
    this.#picker.addEventListener("click", () => {
      // Opening edits nothing. A brush takes up its last own colour, as from any swatch.
      if (onChoose) this.#picker.value = cssColor(this.color);
      else this.show(this.#picker.value, this.#custom);
      this.#opened = { value: this.#picker.value, color: this.color };
    });
    this.#picker.addEventListener("input", () => {
      // Escape goes back to the first value, which for a white is only its look on a screen.
      const { value } = this.#picker;
      this.#choose(value === this.#opened.value ? this.#opened.color : value, this.#custom);
    });
  }

  /** Offers what a layout's LEDs can show. Returns whether that is something else now. */
  setLayout(layout) {
    const colors = { ...(layout.leds.rgb && HUES), ...whites(layout), eraser: BLACK };
    if (JSON.stringify(colors) === JSON.stringify(this.colors)) return false;
    this.colors = colors;
    this.#swatches = new Map(
      Object.entries(colors).map(([key, color]) => [color, this.#swatch(key, color)]),
    );
    const swatches = [...this.#swatches.values()];
    if (layout.leds.rgb) swatches.splice(-1, 0, this.#custom);
    this.element.replaceChildren(...swatches);
    this.show(Object.values(colors)[0]);
    return true;
  }

  /** Returns the key of a colour's text, or undefined if it has no swatch of its own. */
  keyOf(color) {
    return Object.keys(this.colors).find((key) => this.colors[key] === color);
  }

  /** Marks a colour as the chosen one. */
  show(color, chosen = this.#swatches.get(color) ?? this.#custom) {
    this.color = color;
    if (chosen === this.#custom) {
      this.#custom.style.setProperty("--swatch", cssColor(color));
      if (color.startsWith("#")) this.#picker.value = color;
    }
    markChosen(this.element.children, chosen);
  }

  #swatch(key, color) {
    const swatch = this.#radio("swatch", text(`color.${key}`), () => this.#choose(color));
    if (color === BLACK) swatch.append(icon("eraser"));
    else swatch.style.setProperty("--swatch", cssColor(color));
    return swatch;
  }

  #choose(color, swatch) {
    this.show(color, swatch);
    this.#onChoose?.(color);
  }
}
