/** Keeps a subscription to one light's frames alive, for as long as it is wanted. */

import { DOMAIN } from "./identity.js";

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 30_000;

export class Feed {
  #connection;
  #entityId;
  #onEvent;
  /** The current try at subscribing. The answer to any other is stale. */
  #attempt = null;
  #retryTimer;
  #retryDelay = FIRST_RETRY_MS;

  /** `onEvent` gets the server's events, and `{type: "lost", code}` when they stop. */
  constructor(connection, entityId, onEvent) {
    this.#connection = connection;
    this.#entityId = entityId;
    this.#onEvent = onEvent;
    connection.addEventListener("ready", this.retryNow);
    connection.addEventListener("disconnected", this.#onDisconnected);
    this.#subscribe();
  }

  close() {
    this.#connection.removeEventListener("ready", this.retryNow);
    this.#connection.removeEventListener("disconnected", this.#onDisconnected);
    clearTimeout(this.#retryTimer);
    this.#attempt?.unsubscribe?.();
    this.#attempt = null;
  }

  /** Cuts the wait short, when there is reason to think that a try will now work. */
  retryNow = () => {
    this.#retryDelay = FIRST_RETRY_MS;
    this.#subscribe();
  };

  #onDisconnected = () => {
    // No unsubscribing: the next socket numbers its commands from the start again.
    this.#attempt = null;
    this.#onEvent({ type: "lost" });
  };

  async #subscribe() {
    clearTimeout(this.#retryTimer);
    if (this.#attempt || !this.#connection.connected) return;
    const attempt = (this.#attempt = {});
    try {
      // The library's own resubscribe tries once, which is too early after a restart.
      const unsubscribe = await this.#connection.subscribeMessage(
        (event) => this.#attempt === attempt && this.#onEvent(event),
        { type: `${DOMAIN}/subscribe`, entity_id: this.#entityId },
        { resubscribe: false },
      );
      // It fails only when the socket has closed, which ends the subscription too.
      attempt.unsubscribe = () => unsubscribe().catch(() => {});
      if (this.#attempt !== attempt) attempt.unsubscribe();
    } catch (error) {
      if (this.#attempt === attempt) this.#onRefused(error.code);
    }
  }

  #onRefused(code) {
    this.#attempt = null;
    this.#onEvent({ type: "lost", code });
    if (code === "unauthorized") return;
    this.#retryTimer = setTimeout(() => this.#subscribe(), this.#retryDelay);
    this.#retryDelay = Math.min(this.#retryDelay * 2, LAST_RETRY_MS);
  }
}
