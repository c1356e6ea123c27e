/** One frame of duties, and how it looks on a screen. */

import { whiteTint } from "../colors.js";
import { text } from "../texts.js";

const BYTES_PER_PIXEL = 5;

/** Each name covers the hues up to its angle. */
const HUE_NAMES = [
  [15, "red"],
  [42, "orange"],
  [70, "yellow"],
  [160, "green"],
  [200, "cyan"],
  [255, "blue"],
  [290, "purple"],
  [345, "pink"],
  [360, "red"],
];

function colorName(red, green, blue) {
  if (Math.min(red, green, blue) > 0.8 * Math.max(red, green, blue)) return "white";
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  const hue = ((angle * 180) / Math.PI + 360) % 360;
  return HUE_NAMES.find(([limit]) => hue <= limit)[1];
}

export class Frame {
  #layout;
  #duties;

  /** Takes a `layout` event, and a `frame` event's pixels. Without those it is dark. */
  constructor(layout, base64 = "") {
    const bytes = atob(base64);
    this.#layout = layout;
    this.#duties = new Uint8Array(layout.pixel_count * BYTES_PER_PIXEL);
    for (let index = 0; index < bytes.length; index++) {
      this.#duties[index] = bytes.charCodeAt(index);
    }
  }

  /** Returns red, green, blue at full strength and a level up to 1, or null if dark. */
  color(pixel) {
    const at = pixel * BYTES_PER_PIXEL;
    const red = this.#duties[at];
    const green = this.#duties[at + 1];
    const blue = this.#duties[at + 2];
    const peak = Math.max(red, green, blue);
    if (!peak) return null;
    const part = (duty) => 255 * this.#perceived(duty / peak);
    return [part(red), part(green), part(blue), this.#perceived(peak / 255)];
  }

  /** Returns the same for the white LEDs. */
  white(pixel) {
    const { duty, kelvin } = this.#whites(pixel);
    return duty ? [...whiteTint(kelvin), this.#perceived(Math.min(duty / 255, 1))] : null;
  }

  /** Returns red, green and blue for the light of all of a pixel's LEDs together. */
  blended(pixel) {
    const lights = [this.color(pixel), this.white(pixel)].filter(Boolean);
    const { gamma } = this.#layout;
    return [0, 1, 2].map((part) =>
      this.#perceived(lights.reduce((sum, light) => sum + (light[part] * light[3]) ** gamma, 0)),
    );
  }

  /** Returns words such as "red and 2700 K white". */
  describe(pixel) {
    const color = this.color(pixel);
    const { duty, kelvin } = this.#whites(pixel);
    const hue = color && text(`look.${colorName(...color)}`);
    const white = duty && text("look.kelvin", { kelvin: Math.round(kelvin / 100) * 100 });
    return hue && white ? text("look.both", { hue, white }) : hue || white || text("look.off");
  }

  #whites(pixel) {
    const cold = this.#duties[pixel * BYTES_PER_PIXEL + 3];
    const warm = this.#duties[pixel * BYTES_PER_PIXEL + 4];
    const duty = cold + warm;
    const { cold_kelvin: coldKelvin, warm_kelvin: warmKelvin } = this.#layout;
    // Whites mix linearly in mireds, the inverse of kelvin.
    return { duty, kelvin: duty / (cold / coldKelvin + warm / warmKelvin) };
  }

  #perceived(share) {
    return share ** (1 / this.#layout.gamma);
  }
}
