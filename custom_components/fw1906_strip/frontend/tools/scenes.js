/** The scenes that set the light as buttons, and saving the light as another. */

import { element, setChildren, setText } from "../dom.js";
import { text } from "../texts.js";

/** How long Home Assistant may take to load a scene that was saved. */
const LOAD_MS = 10_000;

const nameOf = (scene) => scene.attributes.friendly_name ?? scene.entity_id;

/** Returns the standard attributes of a light that is on. A pattern is in its `effect`. */
function lookOf({ attributes }) {
  const { color_mode: mode, brightness, effect } = attributes;
  const color = mode === "color_temp" ? "color_temp_kelvin" : `${mode}_color`;
  return { color_mode: mode, brightness, effect, [color]: attributes[color] };
}

export class ScenesTool {
  #light;
  #onDone;
  #onError;
  /** The light, and the strip and the segments that share LEDs with it. */
  #lights = [];
  #buttons = new Map();
  /** The `hass` that the buttons were made from. */
  #seen = null;

  #list = element("div", { class: "scenes", role: "group", "aria-label": text("scenes.name") });
  #none = element("div", { class: "heading" }, text("scenes.none"));
  #name = element("input", {
    type: "text",
    required: "",
    pattern: ".*\\S.*",
    autocomplete: "off",
    enterkeyhint: "done",
    placeholder: text("scenes.new_name"),
    "aria-label": text("scenes.new_name"),
  });
  #submit = element("button", { class: "text-button" }, text("scenes.save"));
  #form = element(
    "form",
    { class: "row save", onsubmit: (event) => this.#onSubmit(event) },
    this.#name,
    this.#submit,
  );

  element = element("div", { class: "stack" });

  constructor({ light, onDone, onError }) {
    this.#light = light;
    this.#onDone = onDone;
    this.#onError = onError;
  }

  setLayout({ lights }) {
    this.#lights = lights;
    this.#seen = null;
  }

  update() {
    const { hass } = this.#light;
    if (hass === this.#seen) return;
    this.#seen = hass;
    const shown = this.#scenes()
      .filter(({ entity_id: id }) => !hass.entities[id]?.hidden)
      .sort((a, b) => nameOf(a).localeCompare(nameOf(b), hass.language));
    this.#buttons = new Map(shown.map((scene) => [scene.entity_id, this.#button(scene)]));
    setChildren(this.#list, ...this.#buttons.values());
    const maySave = hass.user?.is_admin && hass.config.components.includes("config");
    setChildren(this.element, shown.length ? this.#list : this.#none, maySave && this.#form);
  }

  #allScenes() {
    return Object.values(this.#light.hass.states).filter((state) =>
      state.entity_id.startsWith("scene."),
    );
  }

  #scenes() {
    return this.#allScenes().filter(({ attributes }) =>
      this.#lights.some((light) => attributes.entity_id?.includes(light)),
    );
  }

  #button(scene) {
    const onclick = () => this.#light.change("scene.turn_on", { entity_id: scene.entity_id });
    const button =
      this.#buttons.get(scene.entity_id) ?? element("button", { class: "scene label", onclick });
    setText(button, nameOf(scene));
    return button;
  }

  async #onSubmit(event) {
    event.preventDefault();
    if (this.#submit.ariaDisabled) return;
    this.#submit.ariaDisabled = "true";
    // This closes a phone's keyboard, which would hide a message.
    this.#submit.focus();
    await this.#save(this.#name.value.trim()).then(this.#onDone, this.#onError);
    this.#submit.ariaDisabled = null;
  }

  async #save(name) {
    const { hass, entityId } = this.#light;
    const sameName = (scene) =>
      !nameOf(scene).localeCompare(name, hass.language, { sensitivity: "accent" });
    if (this.#scenes().some(sameName)) throw new Error(text("scenes.exists", { name }));

    const state = await this.#light.readState();
    // The id and the metadata are as the scene editor makes them.
    const id = String(Date.now());
    await hass.callApi("POST", `config/scene/config/${id}`, {
      name,
      entities: { [entityId]: { ...(state.state === "on" && lookOf(state)), state: state.state } },
      metadata: { [entityId]: { entity_only: true } },
    });
    this.#name.value = "";
    setTimeout(() => {
      if (this.#allScenes().some(({ attributes }) => attributes.id === id)) return;
      this.#onError(new Error(text("scenes.not_loaded", { name })));
    }, LOAD_MS);
  }
}
