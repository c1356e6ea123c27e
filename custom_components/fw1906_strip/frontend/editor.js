/** The card's visual editor. */

import { element, fire } from "./dom.js";
import { DEFAULTS, findStrips } from "./identity.js";

const LABELS = {
  entity: "Strip or segment",
  name: "Name",
  show_palette: "Allow painting",
  show_brightness: "Show brightness",
  show_segments: "Mark segments",
};

function schema(entities) {
  // An empty list would offer every entity.
  const entity = entities.length ? { include_entities: entities } : { domain: "light" };
  return [
    { name: "entity", required: true, selector: { entity } },
    { name: "name", selector: { text: {} } },
    ...Object.keys(DEFAULTS).map((name) => ({ name, selector: { boolean: {} } })),
  ];
}

export class StripCardEditor extends HTMLElement {
  #form = element("ha-form");

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(this.#form);
    this.#form.computeLabel = ({ name }) => LABELS[name];
    this.#form.addEventListener("value-changed", (event) => {
      event.stopPropagation();
      const chosen = Object.entries(event.detail.value).filter(
        ([name, value]) => value !== "" && value !== DEFAULTS[name],
      );
      fire(this, "config-changed", { config: Object.fromEntries(chosen) });
    });
  }

  set hass(hass) {
    this.#form.hass = hass;
    this.#form.schema ??= schema(findStrips(hass));
  }

  setConfig(config) {
    this.#form.data = { ...DEFAULTS, ...config };
  }
}
