/**
 * Draws the LEDs.
 *
 * A frame becomes a tiny image with one dot per LED. That is stretched over each row and
 * cut to the LEDs' shapes, so a frame takes a few drawing calls per row and none per pixel.
 */

import { element } from "../dom.js";

/** Sizes as shares of the pitch. */
const LED_GAP = 0.24;
const LED_RADIUS = 0.22;
/** The dimmest LED is still easy to tell from a dark one. */
const MIN_OPACITY = 0.28;
const MIN_SHINY_PITCH = 10;

function resize(canvas, { width, height }, scale) {
  canvas.width = Math.ceil(width * scale);
  canvas.height = Math.ceil(height * scale);
  const context = canvas.getContext("2d");
  context.scale(canvas.width / width, canvas.height / height);
  context.imageSmoothingEnabled = false;
  return context;
}

export class Picture {
  #sockets = element("canvas", { class: "sockets" });
  #glow = element("canvas", { class: "glow" });
  #leds = element("canvas", { class: "leds" });
  #shine = element("canvas");
  #dots = element("canvas");
  #geometry;

  canvases = [this.#glow, this.#sockets, this.#leds];

  /** Draws the unlit LEDs, which are also the stencil for the lit ones. */
  setGeometry(geometry) {
    this.#geometry = geometry;
    const { pitch, rows, bands, cells } = geometry;
    this.#dots.width = geometry.cells.length;
    this.#dots.height = bands.length;
    this.#glow.style.filter = `blur(${pitch * 0.42}px) saturate(1.3)`;
    resize(this.#glow, geometry, 1);
    resize(this.#leds, geometry, devicePixelRatio);
    const sockets = resize(this.#sockets, geometry, devicePixelRatio);
    const shine = resize(this.#shine, geometry, devicePixelRatio);

    const gap = LED_GAP * pitch;
    sockets.fillStyle = "white";
    for (const row of rows) {
      sockets.beginPath();
      for (const band of bands) {
        const top = row.top + band.top + gap / 2;
        const height = band.height - gap;
        for (let column = 0; column < row.length; column++) {
          if (cells[row.first + column] === null) continue;
          const left = column * pitch + gap / 2;
          sockets.roundRect(left, top, pitch - gap, height, LED_RADIUS * pitch);
          if (!band.top && pitch >= MIN_SHINY_PITCH) {
            addShine(shine, left + (pitch - gap) / 2, top + height / 2, height / 2);
          }
        }
      }
      sockets.fill();
    }
  }

  draw(frame) {
    const { cells, bands, width, height } = this.#geometry;
    const image = new ImageData(cells.length, bands.length);
    for (const [line, { kind }] of bands.entries()) {
      for (const [cell, pixel] of cells.entries()) {
        const light = pixel !== null && frame[kind](pixel);
        if (!light) continue;
        light[3] = 255 * (MIN_OPACITY + (1 - MIN_OPACITY) * light[3]);
        image.data.set(light, 4 * (line * cells.length + cell));
      }
    }
    this.#dots.getContext("2d").putImageData(image, 0, 0);

    this.#stretchDots(this.#glow);
    const leds = this.#stretchDots(this.#leds);
    leds.globalCompositeOperation = "destination-in";
    leds.drawImage(this.#sockets, 0, 0, width, height);
    leds.globalCompositeOperation = "source-atop";
    leds.drawImage(this.#shine, 0, 0, width, height);
  }

  #stretchDots(canvas) {
    const { pitch, rows, bands, width, height } = this.#geometry;
    const context = canvas.getContext("2d");
    context.globalCompositeOperation = "source-over";
    context.clearRect(0, 0, width, height);
    for (const { first, length, top } of rows) {
      for (const [line, band] of bands.entries()) {
        const target = [0, top + band.top, length * pitch, band.height];
        context.drawImage(this.#dots, first, line, length, 1, ...target);
      }
    }
    return context;
  }
}

/** Adds the bright spot in the middle of an LED. */
function addShine(context, x, y, radius) {
  const spot = context.createRadialGradient(x, y, 0, x, y, radius);
  spot.addColorStop(0, "rgb(255 255 255 / 45%)");
  spot.addColorStop(1, "rgb(255 255 255 / 0%)");
  context.fillStyle = spot;
  context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
}
