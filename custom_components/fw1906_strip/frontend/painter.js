/** Turns painted pixels into as few `paint` actions as possible, in order. */

export class Painter {
  #send;
  #pending = new Map();
  #busy = false;

  /** `send` runs the action with some data, and settles when that is done. */
  constructor(send) {
    this.#send = send;
  }

  /** Paints pixels, counted from 0. What comes during an action waits for the next. */
  async paint(pixels, color) {
    for (const pixel of pixels) this.#pending.set(pixel, color);
    if (this.#busy) return;
    this.#busy = true;
    while (this.#pending.size) {
      const runs = toRuns(this.#pending);
      this.#pending.clear();
      await Promise.allSettled(runs.map((run) => this.#send({ ...run, transition: 0 })));
    }
    this.#busy = false;
  }
}

/** Joins neighbours of one colour into ranges, counted from 1. */
function toRuns(colorsByPixel) {
  const runs = [];
  for (const [pixel, color] of [...colorsByPixel].sort(([a], [b]) => a - b)) {
    const number = pixel + 1;
    const run = runs.at(-1);
    if (run?.last === number - 1 && run.colors[0] === color) run.last = number;
    else runs.push({ colors: [color], first: number, last: number });
  }
  return runs;
}
