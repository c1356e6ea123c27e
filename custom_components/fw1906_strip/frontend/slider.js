/**
 * A slider that a finger can scroll past.
 *
 * The browser's own jumps to a finger as it lands. So it is left only the keyboard and
 * screen readers, and pointers are followed here.
 */

import { element } from "./dom.js";
import { followDrags } from "./pointer.js";

export class Slider {
  #onShow;
  #onChange;
  /** The value that is in force, and the one that a drag has reached, or null. */
  #value = 0;
  #dragged = null;
  /** The event with which a finger landed, until it lifts. */
  #touch = null;

  element;

  /** It runs from 0 to `max`. `onShow` hears where the handle is, `onChange` a choice. */
  constructor({ label, max, onShow, onChange }) {
    this.#onShow = onShow;
    this.#onChange = onChange;
    this.element = element("input", {
      type: "range",
      max,
      "aria-label": label,
      oninput: () => (this.#touch ? this.#show() : this.#choose(this.element.valueAsNumber)),
      onmousedown: (event) => {
        event.preventDefault();
        this.element.focus({ preventScroll: true, focusVisible: false });
      },
    });
    this.element.addEventListener("touchstart", (event) => (this.#touch = event));
    this.element.addEventListener("touchcancel", () => (this.#touch = null));
    this.element.addEventListener("touchend", () => {
      // Chromium sends a slider no click. A touch that stops a gliding page is not cancelable.
      if (this.#touch?.cancelable) this.element.click();
      this.#touch = null;
    });
    followDrags(this.element, (press) => !this.element.disabled && this.#drag(press));
  }

  /** Moves the handle, or does so once it is let go. */
  set value(value) {
    this.#value = value;
    this.#show();
  }

  #drag(press) {
    const reach = (value) => {
      this.#dragged = value;
      this.#show();
    };
    reach(this.#valueAt(press));
    return {
      move: (event) => reach(this.#valueAt(event)),
      end: () => this.#choose(this.#dragged),
      cancel: () => reach(null),
    };
  }

  #valueAt({ clientX }) {
    const { left, width } = this.element.getBoundingClientRect();
    const style = getComputedStyle(this.element);
    const thumb = parseFloat(style.getPropertyValue("--thumb"));
    const share = Math.min(Math.max((clientX - left - thumb / 2) / (width - thumb), 0), 1);
    return Math.round(this.element.max * (style.direction === "rtl" ? 1 - share : share));
  }

  #choose(value) {
    const changed = value !== this.#value;
    this.#dragged = null;
    this.value = value;
    if (changed) this.#onChange(value);
  }

  #show() {
    this.element.value = this.#dragged ?? this.#value;
    this.#onShow(this.element.valueAsNumber);
  }
}
