/**
 * Where each pixel and mark lies, in CSS pixels. Pixels count from 0.
 *
 * Rows are made of cells: one for each pixel, and one for each stretch of skipped chips.
 */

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
  #cellOf = [];

  /** Each cell's pixel, or null for skipped chips. */
  cells = [];
  rows = [];
  marks = [];

  /** Wraps a `layout` event's pixels into even rows that fit a width. */
  constructor({ pixel_count: count, leds, segments, gaps, joints }, width) {
    const gapCells = this.#fillCells(count, gaps);
    const { length } = this.cells;
    const kinds = [leds.rgb && "color", (leds.cold || leds.warm) && "white"].filter(Boolean);
    const aspect = kinds.length > 1 ? 1 + WHITE_BAND : 1;
    const fitting = Math.sqrt((width * HEIGHT_BUDGET) / (length * (aspect + ROW_GAP)));
    const room = Math.max(Math.floor(width / clamp(fitting, MIN_PITCH, USUAL_PITCH)), 1);

    this.count = count;
    this.columns = Math.ceil(length / Math.ceil(length / room));
    this.pitch = Math.min(width / this.columns, MAX_PITCH);
    this.width = this.columns * this.pitch;
    this.rowHeight = aspect * this.pitch;
    /** The stripes of a row: colour LEDs above, white ones below. */
    this.bands = kinds.map((kind, index) => ({
      kind,
      top: index * this.pitch,
      height: (index ? WHITE_BAND : 1) * this.pitch,
    }));

    const pieces = segments.flatMap((segment, index) =>
      segment.pieces.map(([from, to]) => ({
        segment,
        index,
        ...this.#stretch(from - 1, to - 1),
      })),
    );
    let top = 0;
    for (let first = 0; first < length; first += this.columns) {
      const row = { first, length: Math.min(this.columns, length - first), top };
      this.rows.push(row);
      this.height = this.#addMarks(row, pieces);
      top = this.height + ROW_GAP * this.pitch;
    }
    this.gaps = gaps.map(({ chips }, index) => ({ chips, ...this.#cellBox(gapCells[index]) }));
    this.joints = joints.map((after) => {
      const skipped = gaps.some((gap) => gap.after === after && gap.past_joint);
      return { ...this.#cellBox(this.#cellOf[after] - (skipped ? 1 : 0)), width: 0 };
    });
  }

  /** Returns the cell of each gap. They come in the order of the pixels. */
  #fillCells(count, gaps) {
    const gapCells = [];
    for (let pixel = 0; pixel <= count; pixel++) {
      while (gaps[gapCells.length]?.after === pixel) gapCells.push(this.cells.push(null) - 1);
      if (pixel < count) this.#cellOf.push(this.cells.push(pixel) - 1);
    }
    return gapCells;
  }

  /** Returns the cells between two pixels that come in either order. */
  #stretch(from, to) {
    return { start: this.#cellOf[Math.min(from, to)], end: this.#cellOf[Math.max(from, to)] + 1 };
  }

  /** Marks the segments under a row, overlapping ones in lanes. Returns the bottom. */
  #addMarks(row, pieces) {
    const lanes = [];
    for (const piece of pieces) {
      const { start, end } = within(row, piece);
      if (start >= end) continue;
      const fits = (lane) => lane.every((mark) => mark.end <= start || end <= mark.start);
      if (!lanes.some(fits) && lanes.length < MAX_LANES) lanes.push([]);
      const named = this.#nameRow(piece) === row.first / this.columns;
      lanes.find(fits)?.push({ ...piece, start, end, named });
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

  /** Returns which of a piece's first two rows has more room for its name. */
  #nameRow({ start, end }) {
    const row = Math.floor(start / this.columns);
    const wrap = (row + 1) * this.columns;
    return Math.min(end - wrap, this.columns) > wrap - start ? row + 1 : row;
  }

  #cellBox(cell) {
    const { first, top } = this.rows[Math.floor(cell / this.columns)];
    return { left: (cell - first) * this.pitch, top, width: this.pitch, height: this.rowHeight };
  }

  /** Returns the box around a pixel's LEDs. */
  box(pixel) {
    return this.#cellBox(this.#cellOf[pixel]);
  }

  /** Returns a box for each row of the pixels between two, both included. */
  boxes(from, to) {
    const stretch = this.#stretch(from, to);
    return this.rows.flatMap((row) => {
      const { start, end } = within(row, stretch);
      if (start >= end) return [];
      return { ...this.#cellBox(row.first + start), width: (end - start) * this.pitch };
    });
  }

  /** Returns the pixel a row up (-1) or down (1), or its neighbour in place of a gap. */
  pixelBeyond(pixel, direction) {
    const cell = this.#cellOf[pixel] + direction * this.columns;
    if (this.cells[cell] !== null) return this.cells[cell];
    return this.cells[cell + 1] ?? this.cells[cell - 1];
  }

  /** Returns whether a point is at the height of LEDs, and not of the marks between rows. */
  isOnRow({ y }) {
    const margin = (ROW_GAP * this.pitch) / 2;
    return this.rows.some(({ top }) => top - margin <= y && y <= top + this.rowHeight + margin);
  }

  /** Returns the pixel nearest to a point, or null for a gap or a point away from all. */
  pixelAt({ x, y }) {
    const reach = USUAL_PITCH;
    if (x < -reach || x > this.width + reach || y < -reach || y > this.height + reach) {
      return null;
    }
    const gap = ROW_GAP * this.pitch;
    const row = this.rows.findLast(({ top }) => y >= top - gap / 2) ?? this.rows[0];
    const column = clamp(Math.floor(x / this.pitch), 0, this.columns - 1);
    return column < row.length ? this.cells[row.first + column] : null;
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

/** Returns the columns that some cells take in a row. */
function within(row, { start, end }) {
  return { start: Math.max(start - row.first, 0), end: Math.min(end - row.first, row.length) };
}
