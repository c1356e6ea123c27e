/** Choosing an effect by its preview, with a speed and a palette. */

import { element, setText } from "../dom.js";
import { DOMAIN } from "../identity.js";
import { Slider } from "../slider.js";
import { text } from "../texts.js";
import { Palettes } from "./palettes.js";
import { Previews } from "./previews.js";

const NO_EFFECT = "off";
const OWN_COLORS = "own";
const SPEEDS = [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 4, 10];

function notchOf(speed) {
  const distances = SPEEDS.map((notched) => Math.abs(Math.log(notched / speed)));
  return distances.indexOf(Math.min(...distances));
}

export class EffectsTool {
  #light;
  #previews;
  #tiles = new Map();
  /** The effect that the server says is running, or null. */
  #running = null;
  /** The name of the effect that was last asked for, while that call is under way. */
  #starting = null;
  #callsUnderWay = 0;
  #live = false;
  #speed = 1;
  /** A palette's name, the colours that an action gave the running effect, or "". */
  #colors = "";

  #grid = element("div", { class: "effects", role: "group", "aria-label": text("effects.name") });
  #speedText = element("span", { class: "value" });
  #slider = new Slider({
    label: text("effects.speed"),
    max: SPEEDS.length - 1,
    onShow: (notch) => this.#showSpeed(notch),
    onChange: (notch) => {
      this.#speed = SPEEDS[notch];
      this.#showSpeed(notch);
      this.#adjust({ speed: this.#speed });
    },
  });
  #off = element("button", { class: "text-button", onclick: () => this.#stop() }, text("effects.stop"));
  #palettes = new Palettes((name) => {
    this.#colors = name;
    this.#adjust({ colors: name || OWN_COLORS });
  }, text("effects.no_palette"));

  element = element(
    "div",
    { class: "stack" },
    this.#grid,
    element(
      "div",
      {},
      // Beside the slider, a value of another length would move it under the finger.
      element("div", { class: "heading label" }, text("effects.speed"), this.#speedText),
      element("div", { class: "row speed" }, this.#slider.element, this.#off),
    ),
    this.#palettes.element,
  );

  constructor(context) {
    this.#light = context.light;
    this.#previews = new Previews(context);
  }

  get #current() {
    return this.#starting ?? this.#running?.name ?? NO_EFFECT;
  }

  get #settings() {
    return { speed: this.#speed, ...(this.#colors && { colors: this.#colors }) };
  }

  setLayout(layout) {
    this.#previews.setLayout(layout);
    this.#palettes.setLayout(layout);
    this.#running = null;
    this.#colors = "";
    this.#showSettings();
  }

  update({ effect, live }) {
    this.#live = live;
    this.#offer(this.#light.state?.attributes.effect_list ?? []);
    const changed = JSON.stringify(effect) !== JSON.stringify(this.#running);
    this.#running = effect;
    // News of an earlier call must not replace what the user has chosen since.
    if (effect && changed && !this.#callsUnderWay) {
      this.#speed = effect.speed;
      this.#colors = effect.colors ?? "";
      this.#showSettings();
    }
    this.#show();
  }

  #offer(effectList) {
    const names = effectList.filter((name) => name !== NO_EFFECT);
    if (names.join() !== [...this.#tiles.keys()].join()) {
      this.#tiles = new Map(names.map((name) => [name, this.#tile(name)]));
      this.#grid.replaceChildren(...this.#tiles.values());
    }
    // The names of a new light's effects come after the light does.
    const { hass, state } = this.#light;
    for (const [name, tile] of this.#tiles) {
      const label = hass.formatEntityAttributeValue(state, "effect", name);
      if (tile.title !== label) tile.title = tile.lastChild.textContent = label;
    }
  }

  #tile(name) {
    const parts = [this.#previews.screen(name), element("span", { class: "label" })];
    return element("button", { class: "effect", onclick: () => this.#start(name) }, ...parts);
  }

  /** Shows a new speed or palette in the previews, and on an effect that runs. */
  #adjust(fields) {
    if (this.#current !== NO_EFFECT) this.#change(this.#current, `${DOMAIN}.start_effect`, fields);
    this.#show();
  }

  #start(effect) {
    this.#change(effect, `${DOMAIN}.start_effect`, { effect, ...this.#settings });
  }

  #stop() {
    if (this.#current === NO_EFFECT) return;
    // A turn-on would light a segment that was dark before the effect.
    this.#change(NO_EFFECT, `${DOMAIN}.start_effect`, { effect: NO_EFFECT });
  }

  async #change(effect, action, data) {
    this.#starting = effect;
    this.#callsUnderWay++;
    await this.#light.change(action, data);
    if (!--this.#callsUnderWay) this.#starting = null;
  }

  #show() {
    for (const [name, tile] of this.#tiles) {
      tile.ariaPressed = String(name === this.#running?.name);
    }
    this.#off.ariaDisabled = String(!this.#running);
    if (this.#live) this.#previews.play(this.#settings);
    else this.#previews.stop();
  }

  #showSettings() {
    this.#slider.value = notchOf(this.#speed);
    this.#palettes.show(this.#colors);
  }

  #showSpeed(notch) {
    // An action may have set a speed between two notches.
    const speed = notch === notchOf(this.#speed) ? this.#speed : SPEEDS[notch];
    const words = text("effects.times", { speed: speed.toLocaleString(this.#light.hass.language) });
    setText(this.#speedText, words);
    this.#slider.element.ariaValueText = words;
  }
}
