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
  /** For each layer's name its `element`, its `time` and when it `ends`. */
  #chips = new Map();
  #ticker;

  element = element("ul", { class: "layers", "aria-label": text("layers.label"), hidden: "" });

  constructor({ onClear, onFocusLost }) {
    this.#onClear = onClear;
    this.#onFocusLost = onFocusLost;
  }

  /** Takes the layers of an `activity` event, as soon as it has come. */
  update(layers) {
    if (layers === this.#layers) return;
    this.#layers = layers;
    const chips = new Map();
    for (const { name, seconds_left: left } of layers) {
      const chip = this.#chips.get(name) ?? this.#chip(name);
      chips.set(name, { ...chip, ends: left === null ? null : Date.now() + 1000 * left });
    }
    this.#chips = chips;

    const hadFocus = this.element.matches(":focus-within");
    setChildren(this.element, ...[...chips.values()].map((chip) => chip.element));
    this.element.hidden = !chips.size;
    if (hadFocus && !this.element.matches(":focus-within")) this.#onFocusLost();
    this.#tick();
  }

  #chip(name) {
    const time = element("span", { class: "time" });
    const parts = [
      icon("layers-outline"),
      element("span", { class: "label", title: name }, name),
      time,
      iconButton("close", text("layers.clear", { name }), () => this.#onClear(name)),
    ];
    return { time, element: element("li", { class: "layer" }, ...parts) };
  }

  #tick = () => {
    clearTimeout(this.#ticker);
    const chips = [...this.#chips.values()];
    for (const { time, ends } of chips) {
      setText(time, ends ? clock(Math.max(Math.ceil((ends - Date.now()) / 1000), 0)) : "");
    }
    if (chips.some(({ ends }) => ends)) this.#ticker = setTimeout(this.#tick, TICK_MS);
  };
}
