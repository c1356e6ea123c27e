/** Where each pixel and segment mark lies, in CSS pixels. Pixels count from 0. */

const MIN_PITCH = 5;
const USUAL_PITCH = 19;
const MAX_PITCH = 36;
/** Pixels shrink so that their rows stay about this high in all. */
const HEIGHT_BUDGET = 200;

/** Sizes as shares of the pitch. */
const WHITE_BAND = 0.56;
const ROW_GAP = 0.4;
const LANE = 0.25;

const NAME_HEIGHT = 16;
const MAX_LANES = 4;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Geometry {
  /** Wraps a `layout` event's pixels into even rows that fit a width. */
  constructor({ pixel_count: count, leds, segments }, width) {
    const kinds = [leds.rgb && "color", (leds.cold || leds.warm) && "white"].filter(Boolean);
    const aspect = kinds.length > 1 ? 1 + WHITE_BAND : 1;
    const fitting = Math.sqrt((width * HEIGHT_BUDGET) / (count * (aspect + ROW_GAP)));
    const room = Math.max(Math.floor(width / clamp(fitting, MIN_PITCH, USUAL_PITCH)), 1);

    this.count = count;
    this.columns = Math.ceil(count / Math.ceil(count / room));
    this.pitch = Math.min(width / this.columns, MAX_PITCH);
    this.width = this.columns * this.pitch;
    this.rowHeight = aspect * this.pitch;
    /** The stripes of a row: colour LEDs above, white ones below. */
    this.bands = kinds.map((kind, index) => ({
      kind,
      top: index * this.pitch,
      height: (index ? WHITE_BAND : 1) * this.pitch,
    }));
    this.rows = [];
    this.marks = [];

    let top = 0;
    for (let first = 0; first < count; first += this.columns) {
      const row = { first, length: Math.min(this.columns, count - first), top };
      this.rows.push(row);
      this.height = this.#addMarks(row, segments);
      top = this.height + ROW_GAP * this.pitch;
    }
  }

  /** Marks the segments under a row, overlapping ones in lanes. Returns the bottom. */
  #addMarks(row, segments) {
    const lanes = [];
    for (const [index, segment] of segments.entries()) {
      const start = Math.max(segment.first - 1 - row.first, 0);
      const end = Math.min(segment.last - row.first, row.length);
      if (start >= end) continue;
      const fits = (lane) => lane.every((mark) => mark.end <= start || end <= mark.start);
      if (!lanes.some(fits) && lanes.length < MAX_LANES) lanes.push([]);
      const named = this.#nameRow(segment) === row.first / this.columns;
      lanes.find(fits)?.push({ segment, index, start, end, named });
    }

    let top = row.top + this.rowHeight;
    for (const lane of lanes) {
      top += Math.max(LANE * this.pitch, 2);
      for (const { start, end, ...mark } of lane) {
        const place = { left: start * this.pitch, width: (end - start) * this.pitch, top };
        this.marks.push({ ...mark, ...place });
      }
      if (lane.some((mark) => mark.named)) top += NAME_HEIGHT;
    }
    return top;
  }

  /** Returns which of a segment's first two rows has more room for its name. */
  #nameRow({ first, last }) {
    const row = Math.floor((first - 1) / this.columns);
    const wrap = (row + 1) * this.columns;
    return Math.min(last - wrap, this.columns) > wrap - first + 1 ? row + 1 : row;
  }

  /** Returns the box around a pixel's LEDs. */
  box(pixel) {
    const { first, top } = this.rows[Math.floor(pixel / this.columns)];
    return { left: (pixel - first) * this.pitch, top, width: this.pitch, height: this.rowHeight };
  }

  /** Returns the pixel nearest to a point, or null for a point away from them all. */
  pixelAt({ x, y }) {
    const reach = USUAL_PITCH;
    if (x < -reach || x > this.width + reach || y < -reach || y > this.height + reach) {
      return null;
    }
    const gap = ROW_GAP * this.pitch;
    const row = this.rows.findLast(({ top }) => y >= top - gap / 2) ?? this.rows[0];
    const column = clamp(Math.floor(x / this.pitch), 0, this.columns - 1);
    return column < row.length ? row.first + column : null;
  }

  /** Returns every pixel on the straight way between two points, in order. */
  pixelsAlong(from, to) {
    const steps = Math.ceil((2 * Math.hypot(to.x - from.x, to.y - from.y)) / this.pitch) || 1;
    const pixels = new Set();
    for (let step = 0; step <= steps; step++) {
      const along = (axis) => from[axis] + ((to[axis] - from[axis]) * step) / steps;
      pixels.add(this.pixelAt({ x: along("x"), y: along("y") }));
    }
    pixels.delete(null);
    return [...pixels];
  }
}
