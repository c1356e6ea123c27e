/**
 * Turns mouse, touch and keys on the picture into strokes.
 *
 * Both functions take the stage, for its `geometry`, `cursor`, `pen`, `point(pixel)` and
 * `announce(outcome)`.
 */

import { followDrags } from "../pointer.js";

/** Returns the pixels from one to another, both included. */
export function span(from, to) {
  const step = to < from ? -1 : 1;
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, index) => from + index * step);
}

/** Takes a drag over some pixels. The first of them begins its stroke. */
function cover(stage, drag, pixels) {
  if (!pixels.length) return;
  stage.point(pixels.at(-1));
  drag.stroke ??= stage.pen?.stroke();
  stage.announce(drag.stroke?.extend(pixels));
}

export function followPointer(surface, stage) {
  function position(event) {
    const box = surface.getBoundingClientRect();
    // Dashboards scale cards in previews and animations.
    const scale = stage.geometry.width / box.width;
    return { x: (event.clientX - box.left) * scale, y: (event.clientY - box.top) * scale };
  }

  function rest(event) {
    if (event.pointerType !== "mouse") stage.point(null);
  }

  followDrags(surface, (press) => {
    const drag = { at: position(press) };
    if (!stage.geometry.isOnRow(drag.at)) return null;
    function move(event) {
      const to = position(event);
      cover(stage, drag, stage.geometry.pixelsAlong(drag.at, to));
      drag.at = to;
    }
    move(press);
    return {
      move,
      end() {
        stage.announce(drag.stroke?.finish?.());
        rest(press);
      },
      cancel() {
        if (drag.stroke) stage.pen?.cancel?.();
        rest(press);
      },
    };
  });

  surface.addEventListener("pointermove", (event) => {
    if (event.buttons) return;
    const at = position(event);
    stage.point(stage.geometry.isOnRow(at) ? stage.geometry.pixelAt(at) : null);
  });
  surface.addEventListener("pointerleave", () => {
    if (!surface.matches(":focus-visible")) stage.point(null);
  });
}

export function followKeys(surface, stage) {
  /** A drag by keyboard, which lasts while Shift is held. */
  let drag = {};

  function finish() {
    stage.announce(drag.stroke?.finish?.());
    drag = {};
  }

  surface.addEventListener("focus", () => {
    if (surface.matches(":focus-visible")) stage.point(stage.cursor);
  });
  surface.addEventListener("blur", () => {
    finish();
    stage.point(null);
  });
  surface.addEventListener("keyup", (event) => {
    if (!event.shiftKey) finish();
  });

  surface.addEventListener("keydown", (event) => {
    if (!stage.pen || event.altKey || event.ctrlKey || event.metaKey) return;
    const { cursor: from, geometry } = stage;
    const destinations = {
      ArrowLeft: from - 1,
      ArrowRight: from + 1,
      ArrowUp: geometry.pixelBeyond(from, -1),
      ArrowDown: geometry.pixelBeyond(from, 1),
      Home: 0,
      End: geometry.count - 1,
    };
    if (event.key in destinations) {
      const wanted = destinations[event.key];
      const to = wanted >= 0 && wanted < geometry.count ? wanted : from;
      if (event.shiftKey) cover(stage, drag, span(from, to));
      else stage.point(to);
    } else if (event.key === " " || event.key === "Enter") {
      cover(stage, drag, [from]);
      finish();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      stage.point(from);
      stage.announce(stage.pen.erase?.(from));
    } else if (event.key === "Escape" && stage.pen.cancel) {
      drag = {};
      stage.pen.cancel();
    } else {
      return;
    }
    event.preventDefault();
  });
}
