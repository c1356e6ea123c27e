/** The layers that cover the light, the top one first, each with a way to clear it. */

import { element, icon, iconButton, setChildren, setText } from "./dom.js";
import { text } from "./texts.js";

const TICK_MS = 500;

/** Returns a time such as 0:09 or 1:05:00. */
function clock(seconds) {
  const padded = (number) => String(Math.floor(number) % 60).padStart(2, "0");
  const hours = Math.floor(seconds / 3600);
  const minutes = hours ? `${hours}:${padded(seconds / 60)}` : Math.floor(seconds / 60);
  return `${minutes}:${padded(seconds)}`;
}

export class Layers {
  #onClear;
  #onFocusLost;
  #layers = [];
  /** When each of them ends, or null, by its name. */
  #ends = new Map();
  /** The `element`, the `time` and the `button` of each layer that is listed. */
  #chips = new Map();
  #ticker;

  element = element("ul", { class: "layers", "aria-label": text("layers.label"), hidden: "" });

  constructor({ onClear, onFocusLost }) {
    this.#onClear = onClear;
    this.#onFocusLost = onFocusLost;
  }

  /**
   * Takes the layers of an `activity` event, as soon as it has come.
   *
   * While `still`, the list keeps its shape, and a layer that has gone is only greyed out.
   */
  update(layers, { still, readOnly }) {
    this.element.classList.toggle("read-only", readOnly);
    if (layers !== this.#layers) {
      const end = (left) => (left === null ? null : Date.now() + 1000 * left);
      this.#layers = layers;
      this.#ends = new Map(layers.map((layer) => [layer.name, end(layer.seconds_left)]));
    }
    if (!still) this.#arrange();
    for (const [name, chip] of this.#chips) {
      chip.element.classList.toggle("gone", !this.#ends.has(name));
      chip.button.ariaDisabled = String(!this.#ends.has(name));
    }
    this.#tick();
  }

  #arrange() {
    const names = [...this.#ends.keys()];
    this.#chips = new Map(names.map((name) => [name, this.#chips.get(name) ?? this.#chip(name)]));
    const hadFocus = this.element.matches(":focus-within");
    setChildren(this.element, ...[...this.#chips.values()].map((chip) => chip.element));
    this.element.hidden = !names.length;
    if (hadFocus && !this.element.matches(":focus-within")) this.#onFocusLost();
  }

  #chip(name) {
    const time = element("span", { class: "time" });
    const clear = () => this.#ends.has(name) && this.#onClear(name);
    const button = iconButton("close", text("layers.clear", { name }), clear);
    const label = element("span", { class: "label", title: name }, name);
    const parts = [icon("layers-outline"), label, time, button];
    return { time, button, element: element("li", { class: "layer" }, ...parts) };
  }

  #tick = () => {
    clearTimeout(this.#ticker);
    for (const [name, end] of this.#ends) {
      const left = end ? clock(Math.max(Math.ceil((end - Date.now()) / 1000), 0)) : "";
      if (this.#chips.has(name)) setText(this.#chips.get(name).time, left);
    }
    if ([...this.#ends.values()].some(Boolean)) this.#ticker = setTimeout(this.#tick, TICK_MS);
  };
}
