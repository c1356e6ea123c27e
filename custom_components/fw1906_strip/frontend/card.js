/** The card as the dashboard knows it: its configuration, and when it is on view. */

import { Content } from "./content.js";
import { element } from "./dom.js";
import { EDITOR_TAG, defaultsOf, findStrips } from "./identity.js";
import { STAGE_STYLES } from "./stage/styles.js";
import { STYLES } from "./styles.js";
import { loadTexts } from "./texts.js";
import { TOOL_STYLES } from "./tools/styles.js";

export class StripCard extends HTMLElement {
  #frame = element("ha-card");
  #hass;
  #config;
  /** The language whose texts are loaded. */
  #language;
  /** Made anew for another light or language. */
  #content = null;

  static getConfigElement() {
    return element(EDITOR_TAG);
  }

  static getStubConfig(hass) {
    return { entity: findStrips(hass)[0] ?? "" };
  }

  constructor() {
    super();
    const styles = element("style", {}, STYLES, STAGE_STYLES, TOOL_STYLES);
    this.attachShadow({ mode: "open" }).append(styles, this.#frame);
  }

  setConfig(config) {
    // The card says itself that it lacks a light: an error thrown here has no translation.
    const isLight = typeof config.entity === "string" && config.entity.startsWith("light.");
    const entity = isLight ? config.entity : "";
    if (entity !== this.#config?.entity) this.#discard();
    this.#config = { ...defaultsOf(config), ...config, entity };
    this.#frame.classList.toggle("fixed", Number.isFinite(config.grid_options?.rows));
    this.#content?.configure(this.#config);
    this.#refresh();
  }

  set hass(hass) {
    this.#hass = hass;
    if (hass.language !== this.#language) this.#translate(hass);
    this.#refresh();
  }

  getCardSize() {
    return 3 + (this.#config.show_palette ? 2 : 0) + (this.#config.show_brightness ? 1 : 0);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto", min_rows: 2 };
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#refresh);
    this.#refresh();
  }

  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#refresh);
    this.#refresh();
  }

  async #translate(hass) {
    if (!(await loadTexts(hass)) || hass.language === this.#language) return;
    this.#language = hass.language;
    this.#discard();
    this.#refresh();
  }

  #discard() {
    this.#content?.watch(false);
    this.#content = null;
  }

  #refresh = () => {
    if (!this.#language || !this.#config) return;
    if (!this.#content) {
      this.#content = new Content(this.#hass, this.#config);
      this.#frame.replaceChildren(this.#content.element);
    }
    this.#content.setHass(this.#hass);
    this.#content.watch(this.isConnected && !document.hidden);
  };
}
