/** What is on the card: joins the picture, the tools and the controls to one light. */

import { Dimmer, Header } from "./controls.js";
import { element, fire } from "./dom.js";
import { Feed } from "./feed.js";
import { DOMAIN } from "./identity.js";
import { Layers } from "./layers.js";
import { Light } from "./light.js";
import { Hand } from "./pointer.js";
import { Stage } from "./stage/stage.js";
import { explain, text } from "./texts.js";
import { Toolbox } from "./tools/toolbox.js";

const ERROR_SHOWN_MS = 10_000;
const REFUSALS = ["unauthorized", "not_found"];
const IDLE = { effect: null, layers: [] };
const NO_TOOLS = { show_palette: false, show_tools: false };

function isAvailable(state) {
  return state !== undefined && state.state !== "unavailable";
}

/** Returns the key of the notice for a light that cannot be used. */
function absenceOf({ hass, state, entityId }) {
  if (!entityId) return "no_light";
  if (state) return "unavailable";
  return hass.config.state === "RUNNING" ? "missing" : "connecting";
}

/** Shows Home Assistant's own toast, which is in view wherever the card is. */
function toast(message, duration) {
  const notification = { id: DOMAIN, message, duration, dismissable: true };
  fire(document.querySelector("home-assistant"), "hass-notification", notification);
}

/** Goes by the key's place on a keyboard that has no Latin letters. */
function isUndoKey({ key, code, ctrlKey, metaKey, shiftKey, altKey }) {
  const isZ = /^[ -~]$/.test(key) ? key.toLowerCase() === "z" : code === "KeyZ";
  return isZ && (ctrlKey || metaKey) && !shiftKey && !altKey;
}

export class Content {
  #light;
  #config;
  #feed = null;
  /** Why the feed sends no frames, or null while it does. */
  #trouble = "connecting";
  #layout = null;
  #activity = IDLE;
  #hasFailed = false;

  #header = new Header({
    onInfo: () => fire(this.element, "hass-more-info", { entityId: this.#light.entityId }),
    onPower: (on) => this.#light.change(on ? "light.turn_on" : "light.turn_off"),
    onUndo: () => this.#undo(),
    onTools: () => {
      this.#toolbox.toggle();
      this.#render();
    },
  });
  #stage = new Stage();
  #layers = new Layers({
    onClear: (layer) => this.#light.clearLayer(layer),
    onFocusLost: () => this.#header.focus(),
  });
  #toolbox;
  #dimmer = new Dimmer((percent) =>
    this.#light.change("light.turn_on", { brightness_pct: percent }),
  );

  element = element("div", { class: "content", onkeydown: (event) => this.#onKey(event) });
  #hand = new Hand(this.element, () => this.#render());

  constructor(hass, config) {
    const outcomes = { onDone: () => this.#onDone(), onError: (error) => this.#onError(error) };
    this.#light = new Light(config.entity, outcomes);
    this.#light.hass = hass;
    this.#toolbox = new Toolbox({ light: this.#light, stage: this.#stage, ...outcomes });
    const parts = [this.#header, this.#stage, this.#layers, this.#toolbox, this.#dimmer];
    this.element.append(...parts.map((part) => part.element));
    this.configure(config);
  }

  configure(config) {
    this.#config = config;
    this.#dimmer.element.hidden = !config.show_brightness;
    this.#stage.showSegments(Boolean(config.show_segments));
    this.#configureTools();
    this.#render();
  }

  /** Whether the user may see the light, but not control it. */
  get #readOnly() {
    return Boolean(this.#layout?.read_only);
  }

  #configureTools() {
    this.#toolbox.configure({ ...this.#config, ...(this.#readOnly && NO_TOOLS) });
  }

  setHass(hass) {
    const { state: before, hass: previous } = this.#light;
    this.#light.hass = hass;
    const { state } = this.#light;
    if (isAvailable(state) && !isAvailable(before)) this.#feed?.retryNow();
    const differs = (key) => hass[key] !== previous[key];
    if (state !== before || differs("formatEntityState") || differs("config")) this.#render();
    else this.#toolbox.refresh();
  }

  /** Follows the strip only while someone can see the card. */
  watch(visible) {
    const { hass, entityId } = this.#light;
    if (visible === Boolean(this.#feed) || !entityId) return;
    this.#feed?.close();
    this.#feed = visible ? new Feed(hass.connection, entityId, this.#onEvent) : null;
    this.#render();
  }

  #onEvent = (event) => {
    switch (event.type) {
      case "frame":
        this.#stage.setPixels(event.pixels);
        return;
      case "layout":
        this.#setLayout(event);
        this.#trouble = null;
        break;
      case "activity":
        this.#activity = event;
        break;
      case "unloaded":
        this.#trouble = "unavailable";
        break;
      case "lost":
        this.#light.forget();
        this.#trouble = REFUSALS.includes(event.code) ? event.code : "connecting";
        break;
    }
    this.#render();
  };

  #setLayout(layout) {
    const wasReadOnly = this.#readOnly;
    if (layout.pixel_count !== this.#layout?.pixel_count) this.#light.forget();
    this.#layout = layout;
    this.#stage.setLayout(layout);
    if (this.#readOnly !== wasReadOnly) this.#configureTools();
  }

  #onKey(event) {
    if (!isUndoKey(event) || event.target.type === "text") return;
    event.preventDefault();
    this.#undo();
  }

  /** The marked end of a gradient is the latest thing that was done, so it goes first. */
  #undo() {
    if (this.#stage.waiting) this.#stage.pen.cancel();
    else this.#light.undo(() => this.#stage.announce(text("undone")));
  }

  #render() {
    const { hass, state, entityId, canUndo } = this.#light;
    const readOnly = this.#readOnly;
    const usable = isAvailable(state) && !readOnly;
    const still = this.#hand.busy;
    const trouble = isAvailable(state) ? this.#trouble : absenceOf(this.#light);
    const live = !trouble && Boolean(this.#feed);
    const { effect, layers } = trouble ? IDLE : this.#activity;
    this.#header.update({
      name: String(this.#config.name || state?.attributes.friendly_name || entityId),
      status: state ? hass.formatEntityState(state) : "",
      effect: effect && hass.formatEntityAttributeValue(state, "effect", effect.name),
      state,
      usable,
      canUndo: canUndo && !trouble,
      tools: this.#config.show_tools && !readOnly ? this.#toolbox.open : null,
      still,
    });
    this.#dimmer.update({ state, usable });
    this.#stage.setNotice(trouble ? text(`notice.${trouble}`, { entity_id: entityId }) : "");
    this.#layers.update(live && this.#config.show_tools ? layers : IDLE.layers, { still, readOnly });
    this.#toolbox.update({ layout: this.#layout, effect, live });
  }

  #onDone() {
    // A duration of 0 takes the last message away.
    if (this.#hasFailed) toast("", 0);
    this.#hasFailed = false;
    this.#render();
  }

  async #onError(error) {
    toast(await explain(this.#light.hass, error), ERROR_SHOWN_MS);
    this.#hasFailed = true;
    this.#render();
  }
}
