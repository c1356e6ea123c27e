/** What the card does to its light: actions in the order given, and undoing them. */

import { DOMAIN } from "./identity.js";
import { text } from "./texts.js";

/** The server keeps the steps of several cards, and so more than this. */
const UNDO_STEPS = 50;

/** An action that takes longer, such as a scene with a slow lamp, holds up no other. */
const PATIENCE_MS = 1000;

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
  /** Settles when the next job may start. */
  #turn = Promise.resolve();
  /** Settles when every job so far has ended. */
  #idle = Promise.resolve();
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

  /** Runs an action such as "light.turn_on" as one step that can be undone. */
  change(action, data) {
    const step = ++lastStep;
    return this.#run(() => this.#change(step, action, data));
  }

  clearLayer(layer) {
    const [target, showToast] = [{ entity_id: this.entityId }, false];
    this.#run(() => this.hass.callService(DOMAIN, "clear_layer", { layer }, target, showToast));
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
      if (!waiting.size) this.#run(send);
      for (const pixel of pixels) waiting.add(pixel);
    };
  }

  /** Takes back the latest step, and then calls `onUndone`. */
  undo(onUndone) {
    const [earlier, latest] = [this.#idle, lastStep];
    this.#run(async () => {
      // A slow action is not in the history yet, and later ones may overtake this job.
      await earlier;
      const step = this.#history.findLast((number) => number <= latest);
      if (!step) return;
      const { undone } = await this.#send("undo", { step });
      this.#history = this.#history.filter((number) => number !== step);
      if (!undone) throw new Error(text("notice.overtaken"));
      onUndone();
    });
  }

  /** Drops the steps, when the server has lost them or they no longer fit. */
  forget() {
    this.#history = [];
  }

  /** Returns the `state` and `attributes` after the actions so far. `hass` can lag behind. */
  readState() {
    return this.#inTurn(async () => {
      let states;
      const unsubscribe = await this.hass.connection.subscribeMessage(
        (event) => (states ??= event.a),
        { type: "subscribe_entities", entity_ids: [this.entityId] },
        { resubscribe: false },
      );
      // The first event has the whole state, and comes before the answer to this.
      await unsubscribe();
      const { s: state, a: attributes } = states[this.entityId];
      return { state, attributes };
    });
  }

  /** Runs a job after the earlier ones, and returns its result. */
  #inTurn(job) {
    const result = this.#turn.then(job);
    const ended = result.catch(() => {});
    const patience = () => new Promise((done) => setTimeout(done, PATIENCE_MS));
    this.#turn = this.#turn.then(() => Promise.race([ended, patience()]));
    this.#idle = this.#idle.then(() => ended);
    return result;
  }

  /** Runs a job in its turn, and settles when its success or failure is reported. */
  #run(job) {
    return this.#inTurn(job).then(this.#onDone, this.#onError);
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
    const steps = new Set(this.#history).add(step);
    this.#history = [...steps].sort((a, b) => a - b).slice(-UNDO_STEPS);
  }

  #send(command, fields) {
    return this.hass.callWS({ type: `${DOMAIN}/${command}`, entity_id: this.entityId, ...fields });
  }
}
