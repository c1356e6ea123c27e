/** The card's visual editor. */

import { element, fire } from "./dom.js";
import { TOOLS, defaultsOf, findStrips } from "./identity.js";
import { loadTexts, text } from "./texts.js";

function schema(entities) {
  // An empty list would offer every entity.
  const entity = entities.length ? { include_entities: entities } : { domain: "light" };
  const tools = TOOLS.map((value) => ({ value, label: text(`${value}.name`) }));
  return [
    { name: "entity", required: true, selector: { entity } },
    { name: "name", selector: { text: {} } },
    ...Object.keys(defaultsOf({})).map((name) => ({ name, selector: { boolean: {} } })),
    { name: "open_tool", selector: { select: { mode: "dropdown", options: tools } } },
  ];
}

export class StripCardEditor extends HTMLElement {
  #form = element("ha-form");
  #root = this.attachShadow({ mode: "open" });
  #config = {};

  constructor() {
    super();
    this.#form.computeLabel = ({ name }) => text(`editor.${name}`);
    this.#form.addEventListener("value-changed", (event) => {
      event.stopPropagation();
      fire(this, "config-changed", { config: this.#edited(event.detail.value) });
    });
  }

  set hass(hass) {
    this.#form.hass = hass;
    if (!this.#form.schema) this.#build(hass);
  }

  setConfig(config) {
    this.#config = config;
    this.#form.data = { ...defaultsOf(config), ...config };
  }

  async #build(hass) {
    if (!(await loadTexts(hass)) || this.#form.schema) return;
    this.#form.schema = schema(findStrips(hass));
    this.#root.append(this.#form);
  }

  /** Returns the configuration for the form's values, without those that go unsaid. */
  #edited(values) {
    const [before, after] = [defaultsOf(this.#config), defaultsOf(values)];
    const untouched = (name) => !(name in this.#config) && values[name] === before[name];
    const chosen = Object.entries(values).filter(
      ([name, value]) => value !== "" && value !== after[name] && !untouched(name),
    );
    return Object.fromEntries(chosen);
  }
}
