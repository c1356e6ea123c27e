/** What the card does to its light: actions in the order given, and undoing them. */

import { DOMAIN } from "./identity.js";

/** The server keeps the mixes of more checkpoints than this. */
const UNDO_STEPS = 50;

/** Returns the attributes that restore a light, which are also the fields of `turn_on`. */
export function lookOf({ attributes }) {
  const { color_mode: mode, brightness, effect } = attributes;
  if (mode === "white") return { white: brightness, effect };
  const color = mode === "color_temp" ? "color_temp_kelvin" : `${mode}_color`;
  return { brightness, effect, [color]: attributes[color] };
}

const fingerprint = (state) => JSON.stringify([state.state, lookOf(state)]);

/** Joins neighbours into ranges, counted from 1. */
function toRanges(pixels) {
  const ranges = [];
  for (const pixel of [...pixels].sort((a, b) => a - b)) {
    const range = ranges.at(-1);
    if (range?.last === pixel) range.last++;
    else ranges.push({ first: pixel + 1, last: pixel + 1 });
  }
  return ranges;
}

export class Light {
  #onChange;
  #onError;
  #queue = Promise.resolve();
  /** The states to go back to, the latest last. */
  #history = [];

  hass;

  /** `onChange` hears that `canUndo` may have changed, and `onError` of a failure. */
  constructor(entityId, { onChange, onError }) {
    this.entityId = entityId;
    this.#onChange = onChange;
    this.#onError = onError;
  }

  get state() {
    return this.hass.states[this.entityId];
  }

  get canUndo() {
    const now = this.state && fingerprint(this.state);
    return this.#history.some((state) => fingerprint(state) !== now);
  }

  /** Runs an action such as "light.turn_on", and settles when it is done or has failed. */
  call(action, data, entityId) {
    return this.#enqueue(() => this.#call(action, data, entityId));
  }

  /** Runs an action as one step that can be undone. */
  change(action, data, entityId) {
    return this.#enqueue(() => this.#undoable(() => this.#call(action, data, entityId)));
  }

  /**
   * Returns a function that paints pixels, counted from 0, all as one step.
   *
   * Pixels that come during an action wait, and go together in as few as possible.
   */
  brush(color) {
    const waiting = new Set();
    let begun = false;
    const send = () => {
      const paint = (range) =>
        this.#call(`${DOMAIN}.paint`, { colors: [color], ...range, transition: 0 });
      const ranges = toRanges(waiting);
      waiting.clear();
      return Promise.all(ranges.map(paint));
    };
    return (pixels) => {
      if (!waiting.size) this.#enqueue(begun ? send : () => this.#undoable(send));
      begun = true;
      for (const pixel of pixels) waiting.add(pixel);
    };
  }

  undo() {
    return this.#enqueue(async () => {
      const now = fingerprint(await this.#checkpoint());
      const step = this.#history.findLastIndex((state) => fingerprint(state) !== now);
      const before = this.#history[step];
      if (!before) return;
      if (before.state === "on") await this.#call("light.turn_on", lookOf(before));
      else await this.#call("light.turn_off");
      this.#history.length = step;
    });
  }

  /** Drops the steps, when their mixes may be gone or no longer fit. */
  forget() {
    this.#history = [];
  }

  /** Returns the state that the light has once the earlier actions are done. */
  settledState() {
    return this.#queue.then(() => this.#checkpoint());
  }

  // `hass.states` can lag behind an action that has just returned.
  #checkpoint() {
    return this.hass.callWS({ type: `${DOMAIN}/checkpoint`, entity_id: this.entityId });
  }

  // The server takes commands in order, so the change need not wait for the checkpoint.
  async #undoable(change) {
    const [before] = await Promise.all([this.#checkpoint(), change()]);
    this.#history = [...this.#history, before].slice(-UNDO_STEPS);
  }

  #enqueue(job) {
    this.#queue = this.#queue.then(job).catch(this.#onError).then(this.#onChange);
    return this.#queue;
  }

  #call(action, data = {}, entityId = this.entityId) {
    const showToast = false;
    return this.hass.callService(...action.split("."), data, { entity_id: entityId }, showToast);
  }
}
