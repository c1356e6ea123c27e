/**
 * Turns mouse, touch and keys on the picture into what they mean.
 *
 * Both functions take a view with `geometry`, `cursor`, `point(pixel)`, `paint(pixels)`
 * and `erase(pixels)`.
 */

/** How far a finger goes sideways before it is painting and not scrolling. */
const TOUCH_SLOP = 6;

/** Returns the pixels from one to another, both included. */
export function span(from, to) {
  const step = to < from ? -1 : 1;
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, index) => from + index * step);
}

export function followPointer(surface, view) {
  const strokes = new Map();

  function position(event) {
    const box = surface.getBoundingClientRect();
    // Dashboards scale cards in previews and animations.
    const scale = view.geometry.width / box.width;
    return { x: (event.clientX - box.left) * scale, y: (event.clientY - box.top) * scale };
  }

  function extend(stroke, to) {
    const pixels = view.geometry.pixelsAlong(stroke.at, to);
    const fresh = pixels.filter((pixel) => !stroke.painted.has(pixel));
    for (const pixel of fresh) stroke.painted.add(pixel);
    stroke.at = to;
    stroke.undecided = false;
    if (pixels.length) view.point(pixels.at(-1));
    if (fresh.length) view.paint(fresh);
  }

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const at = position(event);
    const stroke = { at, painted: new Set(), undecided: true };
    strokes.set(event.pointerId, stroke);
    surface.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") extend(stroke, at);
  });

  surface.addEventListener("pointermove", (event) => {
    const stroke = strokes.get(event.pointerId);
    const to = position(event);
    if (!stroke) {
      view.point(view.geometry.pixelAt(to));
      return;
    }
    const sideways = Math.abs(to.x - stroke.at.x);
    const scrolling = sideways < Math.max(TOUCH_SLOP, Math.abs(to.y - stroke.at.y));
    if (!(stroke.undecided && scrolling)) extend(stroke, to);
  });

  surface.addEventListener("pointerup", (event) => {
    const stroke = strokes.get(event.pointerId);
    if (stroke) extend(stroke, position(event));
    strokes.delete(event.pointerId);
  });

  surface.addEventListener("pointercancel", (event) => strokes.delete(event.pointerId));
  surface.addEventListener("pointerleave", () => {
    if (!surface.matches(":focus-visible")) view.point(null);
  });
}

export function followKeys(surface, view) {
  surface.addEventListener("focus", () => {
    if (surface.matches(":focus-visible")) view.point(view.cursor);
  });
  surface.addEventListener("blur", () => view.point(null));

  surface.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const from = view.cursor;
    const { columns, count } = view.geometry;
    const destinations = {
      ArrowLeft: from - 1,
      ArrowRight: from + 1,
      ArrowUp: from - columns,
      ArrowDown: from + columns,
      Home: 0,
      End: count - 1,
    };
    if (event.key in destinations) {
      const wanted = destinations[event.key];
      const to = wanted >= 0 && wanted < count ? wanted : from;
      view.point(to);
      if (event.shiftKey) view.paint(span(from, to));
    } else if (event.key === " " || event.key === "Enter") {
      view.point(from);
      view.paint([from]);
    } else if (event.key === "Delete" || event.key === "Backspace") {
      view.point(from);
      view.erase([from]);
    } else {
      return;
    }
    event.preventDefault();
  });
}
