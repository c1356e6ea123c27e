/** Plays short clips of the effects, which the server draws with the real ones. */

import { element } from "../dom.js";
import { DOMAIN } from "../identity.js";
import { Frame } from "../stage/frame.js";

/** The share of a clip over which its end fades into its start. */
const OVERLAP = 0.1;
const BUSY_RETRY_MS = 1000;
const CALM = matchMedia("(prefers-reduced-motion: reduce)");

/** Returns an image with a clip's frames as its lines. */
function toImage(layout, { length, frame_count: lines }, base64) {
  const dots = new Frame({ ...layout, pixel_count: length * lines }, base64);
  const image = new ImageData(length, lines);
  for (let dot = 0; dot < length * lines; dot++) {
    image.data.set([...dots.blended(dot), 255], 4 * dot);
  }
  const canvas = element("canvas", { width: length, height: lines });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

export class Previews {
  #light;
  #onError;
  #layout;
  #screens = new Map();
  #images = new Map();
  #frameRate;
  /** The speed and colours to show, and those last asked for, as JSON. */
  #wanted;
  #asked;
  #loading = false;
  #timer = null;

  constructor({ light, onError }) {
    this.#light = light;
    this.#onError = onError;
  }

  setLayout(layout) {
    this.#layout = layout;
    this.#asked = null;
  }

  /** Returns the canvas that an effect will play on. */
  screen(effect) {
    const screen = element("canvas", { class: "preview", width: 1, height: 1 });
    this.#screens.set(effect, screen);
    return screen;
  }

  /** Plays the effects with the `speed` and the `colors` of `start_effect`. */
  play(settings) {
    this.#wanted = JSON.stringify(settings);
    this.#load();
    if (this.#timer === null && this.#frameRate) this.#draw();
  }

  stop() {
    clearTimeout(this.#timer);
    // Some effects take the light's colour, which may be another by the next time.
    this.#timer = this.#wanted = this.#asked = null;
  }

  // One request at a time, so that a moving slider does not queue up work on the server.
  async #load() {
    if (this.#loading || !this.#wanted || this.#wanted === this.#asked) return;
    this.#loading = true;
    this.#asked = this.#wanted;
    const { hass, entityId } = this.#light;
    const request = { type: `${DOMAIN}/preview`, entity_id: entityId };
    try {
      const reply = await hass.callWS({ ...request, ...JSON.parse(this.#asked) });
      for (const [effect, base64] of Object.entries(reply.clips)) {
        this.#images.set(effect, toImage(this.#layout, reply, base64));
      }
      this.#frameRate = reply.frame_rate;
      if (this.#wanted) this.#draw();
    } catch (error) {
      if (error.code === "busy") {
        this.#asked = null;
        await new Promise((done) => setTimeout(done, BUSY_RETRY_MS));
      } else if (this.#wanted) {
        this.#onError(error);
      }
    }
    this.#loading = false;
    this.#load();
  }

  #draw = () => {
    clearTimeout(this.#timer);
    const tick = Math.floor((performance.now() / 1000) * this.#frameRate);
    for (const [effect, screen] of this.#screens) {
      const image = this.#images.get(effect);
      if (!image) continue;
      const overlap = Math.round(OVERLAP * image.height);
      const period = image.height - overlap;
      const line = CALM.matches ? Math.floor(period / 2) : tick % period;
      screen.width = image.width;
      const context = screen.getContext("2d");
      context.drawImage(image, 0, -line);
      context.globalAlpha = Math.max(1 - line / overlap, 0);
      context.drawImage(image, 0, -line - period);
    }
    const untilNext = ((tick + 1) / this.#frameRate) * 1000 - performance.now();
    this.#timer = CALM.matches ? 0 : setTimeout(this.#draw, untilNext + 1);
  };
}
