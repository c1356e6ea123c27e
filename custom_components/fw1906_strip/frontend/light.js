/** What the card does to its light: actions in the order given, and undoing them. */

import { DOMAIN } from "./identity.js";
import { text } from "./texts.js";

/** The server keeps the steps of several cards, and so more than this. */
const UNDO_STEPS = 50;

/** The cards of a page share a connection, on which each step needs its own number. */
let lastStep = 0;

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
  #onDone;
  #onError;
  #queue = Promise.resolve();
  /** The numbers of the steps that changed something, the latest last. */
  #history = [];

  hass;

  /** After each job, `onDone` hears that it worked, or `onError` why it did not. */
  constructor(entityId, { onDone, onError }) {
    this.entityId = entityId;
    this.#onDone = onDone;
    this.#onError = onError;
  }

  get state() {
    return this.hass.states[this.entityId];
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /** Runs a job after the earlier ones, and settles when it is done or has failed. */
  enqueue(job) {
    this.#queue = this.#queue.then(job).then(this.#onDone, this.#onError);
    return this.#queue;
  }

  /** Runs an action such as "light.turn_on" as one step that can be undone. */
  change(action, data) {
    const step = ++lastStep;
    return this.enqueue(() => this.#change(step, action, data));
  }

  clearLayer(layer) {
    const [target, showToast] = [{ entity_id: this.entityId }, false];
    this.enqueue(() => this.hass.callService(DOMAIN, "clear_layer", { layer }, target, showToast));
  }

  /**
   * Returns a function that paints pixels, counted from 0, all as one step.
   *
   * Pixels that come during an action wait, and go together in as few as possible.
   */
  brush(color) {
    const waiting = new Set();
    const step = ++lastStep;
    const send = () => {
      const paint = (range) =>
        this.#change(step, `${DOMAIN}.paint`, { colors: [color], ...range, transition: 0 });
      const ranges = toRanges(waiting);
      waiting.clear();
      return Promise.all(ranges.map(paint));
    };
    return (pixels) => {
      if (!waiting.size) this.enqueue(send);
      for (const pixel of pixels) waiting.add(pixel);
    };
  }

  /** Takes back the latest step, and then calls `onUndone`. */
  undo(onUndone) {
    this.enqueue(async () => {
      if (!this.canUndo) return;
      const { undone } = await this.#send("undo", { step: this.#history.at(-1) });
      this.#history.pop();
      if (!undone) throw new Error(text("notice.overtaken"));
      onUndone();
    });
  }

  /** Drops the steps, when the server has lost them or they no longer fit. */
  forget() {
    this.#history = [];
  }

  /** Asks for the light's state. `hass.states` can lag behind an action that has returned. */
  checkpoint() {
    return this.#send("checkpoint");
  }

  async #change(step, action, data) {
    try {
      if ((await this.#send("change", { step, action, data })).changed) this.#remember(step);
    } catch (error) {
      // A scene may have set this light, and failed on another.
      if (error.code === "home_assistant_error") this.#remember(step);
      throw error;
    }
  }

  #remember(step) {
    if (!this.#history.includes(step)) this.#history = [...this.#history, step].slice(-UNDO_STEPS);
  }

  #send(command, fields) {
    return this.hass.callWS({ type: `${DOMAIN}/${command}`, entity_id: this.entityId, ...fields });
  }
}
