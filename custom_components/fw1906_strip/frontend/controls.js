/** The light's own controls: its name and state, undo, power and brightness. */

import { element, icon, iconButton, setChildren, setText } from "./dom.js";
import { Slider } from "./slider.js";
import { line, percentage, text } from "./texts.js";

function percentOf(state) {
  const brightness = state?.state === "on" && state.attributes.brightness;
  return brightness ? Math.max(Math.round((brightness / 255) * 100), 1) : 0;
}

export class Header {
  #name = element("span", { class: "name" });
  #status = element("span", { class: "status" });
  #info = element(
    "button",
    { class: "info", "aria-haspopup": "dialog" },
    element("span", { class: "badge" }, icon("led-strip-variant")),
    element("span", { class: "titles" }, this.#name, this.#status),
  );
  #undo;
  #tools;
  #power = element(
    "button",
    { class: "power", role: "switch", "aria-label": text("power") },
    icon("power"),
  );

  element = element("div", { class: "header" });

  constructor({ onInfo, onUndo, onTools, onPower }) {
    this.#undo = iconButton("undo", text("undo"), onUndo);
    this.#tools = iconButton("creation-outline", text("tools"), onTools);
    this.#info.addEventListener("click", onInfo);
    this.#power.addEventListener("click", () => onPower(this.#power.ariaChecked !== "true"));
  }

  /** `tools` is whether they are open, or null without any. While `still`, no button goes. */
  update({ name, status, effect, state, usable, canUndo, tools, still }) {
    const percent = percentOf(state);
    setText(this.#name, name);
    setText(this.#status, line(status, percent && percentage(percent), effect));
    this.element.classList.toggle("on", state?.state === "on");
    this.#tools.ariaExpanded = String(tools);
    this.#power.ariaChecked = String(state?.state === "on");
    this.#power.disabled = !usable;
    this.#undo.ariaDisabled = String(!canUndo);
    const showUndo = canUndo || (still && this.#undo.isConnected);
    if (!showUndo && this.#undo.matches(":focus")) this.focus();
    const buttons = [showUndo && this.#undo, tools !== null && this.#tools, this.#power];
    setChildren(this.element, this.#info, ...buttons);
  }

  /** Takes the focus from a control that goes, onto one that does no harm if pressed. */
  focus() {
    this.#info.focus({ preventScroll: true });
  }
}

export class Dimmer {
  #slider;
  #percent = 0;
  /** While the user's value is not applied yet, the light's must not replace it. */
  #callsUnderWay = 0;

  element = element("div", { class: "dimmer" }, icon("brightness-6"));

  /** `onChange` gets a percentage, and settles when the light has taken it. */
  constructor(onChange) {
    this.#slider = new Slider({
      label: text("brightness"),
      max: 100,
      onShow: (percent) => this.#show(percent),
      onChange: async (percent) => {
        this.#callsUnderWay++;
        await onChange(percent);
        this.#callsUnderWay--;
        this.#follow();
      },
    });
    this.element.append(this.#slider.element);
  }

  update({ state, usable }) {
    this.#percent = percentOf(state);
    this.#slider.element.disabled = !usable;
    this.#follow();
  }

  #follow() {
    if (!this.#callsUnderWay) this.#slider.value = this.#percent;
  }

  #show(percent) {
    this.#slider.element.ariaValueText = percentage(percent);
    this.element.classList.toggle("lit", percent > 0);
    this.element.style.setProperty("--share", percent / 100);
  }
}
