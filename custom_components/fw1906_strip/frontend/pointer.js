/** Tells what a hand means: a tap, a drag, or something that is the browser's business. */

/** How far a finger goes before it has a direction. */
const SLOP = 10;
/** The second finger of a pinch lands within this time of the first. */
const PINCH_MS = 120;
/** A hand that has been off the card for this long is not about to tap again. */
const REST_MS = 1000;

/** Hears some events on the whole page, also from nodes that stop them, until a signal. */
function listenEverywhere(listeners, signal) {
  for (const [type, listener] of Object.entries(listeners)) {
    window.addEventListener(type, listener, { capture: true, signal });
  }
}

/** Returns whether a node is still on the page, shown and in use. */
function isTouchable(node) {
  return node.getClientRects().length > 0 && !node.closest("[inert]");
}

/**
 * Reports the taps and drags on a node, but no scroll and no pinch.
 *
 * `begin` gets the press once that is known to be meant, which for a mouse is at once. It
 * returns nothing, or a drag that has `move(event)`, `end()` and `cancel()`. A drag is
 * cancelled when its node goes, as it does whenever the dashboard rebuilds the card.
 */
export function followDrags(node, begin) {
  /** The press of a finger that lifted where it landed. */
  let tap = null;

  node.addEventListener("pointerdown", (press) => {
    tap = null;
    if (press.button !== 0 || !press.isPrimary) return;
    const following = new AbortController();
    let drag;

    function start() {
      drag = begin(press);
      if (drag) node.setPointerCapture(press.pointerId);
      else following.abort();
    }

    function cancel() {
      following.abort();
      drag?.cancel();
    }

    function move(event) {
      const sideways = Math.abs(event.clientX - press.clientX);
      const upright = Math.abs(event.clientY - press.clientY);
      if (!drag && Math.max(sideways, upright) >= SLOP) {
        const single = event.type === "pointerup" || event.timeStamp - press.timeStamp > PINCH_MS;
        if (upright > sideways) cancel();
        else if (single) start();
      }
      drag?.move(event);
    }

    function lift(event) {
      move(event);
      if (!drag && !following.signal.aborted) tap = press;
      following.abort();
      drag?.end();
    }

    const own = (listener) => (event) => {
      if (event.pointerId !== press.pointerId) return;
      if (isTouchable(node)) listener(event);
      else cancel();
    };
    listenEverywhere(
      { pointermove: own(move), pointerup: own(lift), pointercancel: own(cancel), pointerdown: cancel },
      following.signal,
    );
    if (press.pointerType === "mouse") start();
  });

  // The browser sends no click for a finger that rested, or that stopped a moving page.
  node.addEventListener("click", () => {
    if (tap) begin(tap)?.end();
    tap = null;
  });
}

/** Knows whether a hand is at work on a node, so that nothing there moves under it. */
export class Hand {
  #timer;
  #following;

  busy = false;

  constructor(node, onRest) {
    const rest = () => {
      this.busy = false;
      onRest();
    };
    const lift = () => {
      this.#following.abort();
      this.#timer = setTimeout(rest, REST_MS);
    };
    node.addEventListener("pointerdown", () => {
      this.busy = true;
      clearTimeout(this.#timer);
      this.#following?.abort();
      this.#following = new AbortController();
      listenEverywhere({ pointerup: lift, pointercancel: lift }, this.#following.signal);
    });
  }
}
