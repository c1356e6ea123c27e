/** The card: joins the picture and the controls to one light. */

import { Dimmer, Header } from "./controls.js";
import { element, fire, setText } from "./dom.js";
import { Feed } from "./feed.js";
import { span } from "./gestures.js";
import { DEFAULTS, DOMAIN, EDITOR_TAG, findStrips } from "./identity.js";
import { Painter } from "./painter.js";
import { Palette } from "./palette.js";
import { Stage } from "./stage.js";
import { STYLES } from "./styles.js";

const ERROR_SHOWN_MS = 10_000;
const UNAVAILABLE = "The strip is unavailable";
const CONNECTING = "Connecting…";
const REFUSALS = {
  unauthorized: "You have no permission to see this light",
  not_found: "This light is not an FW1906 strip or segment",
};

export class StripCard extends HTMLElement {
  #hass;
  #config;
  #state;
  #feed = null;
  /** Why the feed sends no frames, or "" while it does. */
  #feedNotice = CONNECTING;
  #errorTimer;

  #header = new Header({
    onInfo: () => fire(this, "hass-more-info", { entityId: this.#config.entity }),
    onPower: (on) => this.#call("light", on ? "turn_on" : "turn_off"),
  });
  #dimmer = new Dimmer((percent) => this.#call("light", "turn_on", { brightness_pct: percent }));
  #stage = new Stage((pixels, brush) => this.#paint(pixels, brush));
  #palette = new Palette();
  #painter = new Painter((data) => this.#call(DOMAIN, "paint", data));
  #fill = element("button", { class: "fill" }, "Fill");
  #tools = element(
    "div",
    { class: "tools" },
    element("div", { class: "readout" }, this.#stage.caption, this.#fill),
    this.#palette.element,
  );
  #error = element("div", { class: "error", role: "alert" });

  static getConfigElement() {
    return element(EDITOR_TAG);
  }

  static getStubConfig(hass) {
    return { entity: findStrips(hass)[0] ?? "" };
  }

  constructor() {
    super();
    const parts = [this.#header.element, this.#stage.element, this.#tools, this.#dimmer.element];
    this.attachShadow({ mode: "open" }).append(
      element("style", {}, STYLES),
      element("ha-card", {}, element("div", { class: "content" }, ...parts, this.#error)),
    );
    this.#fill.addEventListener("click", () => {
      this.#paint(span(0, this.#stage.geometry.count - 1));
    });
  }

  setConfig(config) {
    if (typeof config.entity !== "string" || !config.entity.startsWith("light.")) {
      throw new Error("Set entity to the light of an FW1906 strip or segment.");
    }
    if (config.entity !== this.#config?.entity) {
      this.#closeFeed();
      this.#feedNotice = CONNECTING;
      this.#stage.setLayout(null);
    }
    this.#config = { ...DEFAULTS, ...config };
    this.#tools.hidden = !this.#config.show_palette;
    this.#dimmer.element.hidden = !this.#config.show_brightness;
    this.#stage.configure({
      paintable: Boolean(this.#config.show_palette),
      showSegments: Boolean(this.#config.show_segments),
    });
    this.#refresh();
  }

  set hass(hass) {
    const changed =
      hass.states[this.#config?.entity] !== this.#state ||
      hass.formatEntityState !== this.#hass?.formatEntityState;
    this.#hass = hass;
    if (changed) this.#refresh();
  }

  getCardSize() {
    return 3 + (this.#config.show_palette ? 2 : 0) + (this.#config.show_brightness ? 1 : 0);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#refresh);
    this.#refresh();
  }

  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#refresh);
    this.#closeFeed();
  }

  #refresh = () => {
    if (!this.#hass || !this.#config) return;
    const before = this.#state;
    this.#state = this.#hass.states[this.#config.entity];
    if (this.isConnected && !document.hidden) {
      this.#feed ??= new Feed(this.#hass.connection, this.#config.entity, this.#onEvent);
      if (isAvailable(this.#state) && !isAvailable(before)) this.#feed.retryNow();
    } else {
      this.#closeFeed();
    }
    this.#render();
  };

  #closeFeed() {
    this.#feed?.close();
    this.#feed = null;
  }

  #onEvent = (event) => {
    switch (event.type) {
      case "frame":
        this.#stage.setPixels(event.pixels);
        return;
      case "layout":
        this.#stage.setLayout(event);
        this.#palette.setLayout(event);
        this.#feedNotice = "";
        break;
      case "unloaded":
        this.#feedNotice = UNAVAILABLE;
        break;
      case "lost":
        this.#feedNotice = REFUSALS[event.code] ?? CONNECTING;
        break;
    }
    this.#render();
  };

  #render() {
    const state = this.#state;
    const { entity, name } = this.#config;
    const usable = isAvailable(state);
    const absence = state ? UNAVAILABLE : `There is no light ${entity}`;
    const notice = usable ? this.#feedNotice : absence;
    this.#header.update({
      name: String(name || state?.attributes.friendly_name || entity),
      status: state ? this.#hass.formatEntityState(state) : "",
      state,
      usable,
    });
    this.#dimmer.update({ state, usable });
    this.#stage.setNotice(notice);
    this.#tools.inert = Boolean(notice);
  }

  #paint(pixels, brush = this.#palette.brush) {
    this.#painter.paint(pixels, brush.color);
    return brush;
  }

  async #call(domain, action, data = {}) {
    const target = { entity_id: this.#config.entity };
    const showToast = false;
    try {
      await this.#hass.callService(domain, action, data, target, showToast);
    } catch (error) {
      setText(this.#error, error.message ?? error.error?.message ?? "The action failed");
      clearTimeout(this.#errorTimer);
      this.#errorTimer = setTimeout(() => setText(this.#error, ""), ERROR_SHOWN_MS);
    }
  }
}

function isAvailable(state) {
  return state !== undefined && state.state !== "unavailable";
}
