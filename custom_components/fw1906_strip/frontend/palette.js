/** The choice of what to paint with. */

import { element } from "./dom.js";
import { whiteTint } from "./frame.js";

/** A brush: the colour as the action takes it, and how the card shows and names it. */
function makeBrush(name, color, look = color) {
  return { name, color, look, outcome: `painted ${name.toLowerCase()}` };
}

function whiteBrush(name, kelvin) {
  return makeBrush(name, `${Math.round(kelvin)}K`, `rgb(${whiteTint(kelvin).join(" ")})`);
}

export const ERASER = { name: "Eraser", color: "#000000", outcome: "erased" };

const COLORS = [
  makeBrush("Red", "#ff0000"),
  makeBrush("Orange", "#ff8000"),
  makeBrush("Yellow", "#ffdd00"),
  makeBrush("Green", "#00ff00"),
  makeBrush("Cyan", "#00e0ff"),
  makeBrush("Blue", "#0000ff"),
  makeBrush("Purple", "#9000ff"),
  makeBrush("Pink", "#ff30b0"),
];

function whites({ leds, warm_kelvin: warm, cold_kelvin: cold }) {
  if (leds.cold && leds.warm) {
    return [
      whiteBrush("Warm white", warm),
      // Equal duty on both LEDs is halfway in mireds.
      whiteBrush("Neutral white", 2 / (1 / warm + 1 / cold)),
      whiteBrush("Cold white", cold),
    ];
  }
  if (leds.cold || leds.warm) return [whiteBrush("White", leds.cold ? cold : warm)];
  return [makeBrush("White", "#ffffff")];
}

export class Palette {
  #picker = element("input", { type: "color", value: "#00ffa0", "aria-label": "Other colour" });
  #custom = element("label", { class: "swatch custom", title: "Other colour" }, this.#picker);
  #offered = "";

  brush = COLORS[0];
  element = element("fieldset", { class: "palette", "aria-label": "Paint with" });

  constructor() {
    // A click counts too: picking the same colour again sends no input event.
    for (const type of ["click", "input"]) {
      this.#picker.addEventListener(type, () => {
        this.#choose({ ...makeBrush("Other colour", this.#picker.value), outcome: "painted" });
        this.#custom.style.setProperty("--swatch", this.#picker.value);
      });
    }
  }

  /** Offers what a layout's LEDs can show, and keeps the choice where it still can. */
  setLayout(layout) {
    const colors = layout.leds.rgb ? COLORS : [];
    const brushes = [...colors, ...whites(layout)];
    const offered = brushes.map(({ color }) => color).join();
    if (offered === this.#offered) return;
    this.#offered = offered;

    const swatches = [...brushes, ERASER].map((brush) => this.#swatch(brush));
    if (colors.length) swatches.splice(-1, 0, this.#custom);
    this.element.replaceChildren(...swatches);
    this.#choose(brushes[0]);
  }

  #swatch(brush) {
    const { name, look } = brush;
    const radio = element("input", { type: "radio", name: "brush", "aria-label": name });
    radio.addEventListener("change", () => this.#choose(brush));
    const swatch = element("label", { class: "swatch", title: name }, radio);
    if (look) swatch.style.setProperty("--swatch", look);
    else swatch.append(element("ha-icon", { icon: "mdi:eraser" }));
    return swatch;
  }

  #choose(brush) {
    this.brush = brush;
    for (const swatch of this.element.children) {
      const chosen = swatch.title === brush.name;
      swatch.classList.toggle("chosen", chosen);
      swatch.control.checked = chosen;
    }
  }
}
