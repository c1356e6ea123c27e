/** The light's own controls: its name and state, undo, power and brightness. */

import { element, icon, iconButton, setChildren, setText } from "./dom.js";
import { line, text } from "./texts.js";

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

  /** `tools` is whether they are open, or null on a card without them. */
  update({ name, status, effect, state, usable, canUndo, tools }) {
    const percent = percentOf(state);
    setText(this.#name, name);
    setText(this.#status, line(status, percent && `${percent}%`, effect));
    this.element.classList.toggle("on", state?.state === "on");
    this.#tools.ariaExpanded = String(tools);
    this.#power.ariaChecked = String(state?.state === "on");
    this.#power.disabled = !usable;
    if (!canUndo && this.#undo.matches(":focus")) this.focus();
    const buttons = [canUndo && this.#undo, tools !== null && this.#tools, this.#power];
    setChildren(this.element, this.#info, ...buttons);
  }

  /** Takes the focus from a control that goes, onto one that does no harm if pressed. */
  focus() {
    this.#info.focus();
  }
}

export class Dimmer {
  #slider = element("input", { type: "range", min: 0, max: 100, "aria-label": text("brightness") });
  #percent = 0;
  /** While the user's value is not applied yet, the light's must not replace it. */
  #dragging = false;
  #callsUnderWay = 0;

  element = element("div", { class: "dimmer" }, icon("brightness-6"), this.#slider);

  /** `onChange` gets a percentage, and settles when the light has taken it. */
  constructor(onChange) {
    this.#slider.addEventListener("input", () => this.#show(this.#slider.valueAsNumber));
    this.#slider.addEventListener("pointerdown", () => (this.#dragging = true));
    for (const type of ["pointerup", "pointercancel", "change"]) {
      this.#slider.addEventListener(type, () => (this.#dragging = false));
    }
    this.#slider.addEventListener("change", async () => {
      this.#callsUnderWay++;
      await onChange(this.#slider.valueAsNumber);
      this.#callsUnderWay--;
      this.#follow();
    });
  }

  update({ state, usable }) {
    this.#percent = percentOf(state);
    this.#slider.disabled = !usable;
    this.#follow();
  }

  #follow() {
    if (!this.#dragging && !this.#callsUnderWay) this.#show(this.#percent);
  }

  #show(percent) {
    this.#slider.value = percent;
    this.#slider.ariaValueText = `${percent}%`;
    this.element.classList.toggle("lit", percent > 0);
    this.element.style.setProperty("--share", percent / 100);
  }
}
