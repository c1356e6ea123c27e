/** A choice of one named palette. */

import { cssGradient } from "../colors.js";
import { element, markChosen, radioGroup, setText } from "../dom.js";
import { paletteName, text } from "../texts.js";

export class Palettes {
  #onChoose;
  #noneLabel;
  #radio = radioGroup();
  #pills = new Map();
  #name = element("span", { class: "value" });
  #list = element("fieldset", { class: "palettes", "aria-label": text("palette") });

  element = element(
    "div",
    {},
    element("div", { class: "heading label", "aria-hidden": "true" }, text("palette"), this.#name),
    this.#list,
  );

  /** `onChoose` gets a palette's name. With a `noneLabel` there is also a choice of "". */
  constructor(onChoose, noneLabel) {
    this.#onChoose = onChoose;
    this.#noneLabel = noneLabel;
  }

  setLayout({ palettes }) {
    this.#pills.clear();
    if (this.#noneLabel) this.#addPill("", this.#noneLabel).classList.add("none");
    for (const [name, colors] of Object.entries(palettes)) {
      this.#addPill(name, paletteName(name)).style.setProperty("--swatch", cssGradient(colors));
    }
    this.#list.replaceChildren(...this.#pills.values());
  }

  /** Marks a palette as the chosen one. Any other value marks none. */
  show(name) {
    const pill = this.#pills.get(name);
    markChosen(this.#pills.values(), pill);
    setText(this.#name, pill?.title ?? "");
  }

  #addPill(name, title) {
    const pill = this.#radio("swatch pill", title, () => {
      this.show(name);
      this.#onChoose(name);
    });
    this.#pills.set(name, pill);
    return pill;
  }
}
