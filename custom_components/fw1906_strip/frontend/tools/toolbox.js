/**
 * The tools under the picture. Closed, it shows only painting.
 *
 * A tool has an `element`, `setLayout(layout)`, and perhaps a `pen` for the stage,
 * `fill()`, and `update({effect, live})`, where `live` says that it is in use.
 */

import { element, setChildren } from "../dom.js";
import { TOOLS } from "../identity.js";
import { text } from "../texts.js";
import { EffectsTool } from "./effects.js";
import { GradientTool } from "./gradient.js";
import { PaintTool } from "./paint.js";
import { ScenesTool } from "./scenes.js";

const KINDS = { paint: PaintTool, gradient: GradientTool, effects: EffectsTool, scenes: ScenesTool };
const PAINTING = ["paint", "gradient"];
const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export class Toolbox {
  #context;
  #tools = {};
  #tabs = Object.fromEntries(TOOLS.map((name) => [name, this.#tab(name)]));
  #tabList = element("div", { class: "tabs", role: "tablist", "aria-label": text("tools") });
  #readout;
  #panel = element("div", { class: "panel" });
  #config = {};
  #offered = [];
  #chosen;
  #tool = null;
  #news = { layout: null };
  /** The layout that each tool was last given. */
  #layouts = new Map();

  open = false;
  element = element("div", { class: "tools" });

  /** `context` has what tools need: the `light`, the `stage`, `onDone` and `onError`. */
  constructor(context) {
    this.#context = context;
    const fill = { class: "text-button", onclick: () => this.#tool.fill() };
    this.#readout = element(
      "div",
      { class: "readout" },
      context.stage.caption,
      element("button", fill, text("fill")),
    );
  }

  configure(config) {
    this.#offered = TOOLS.filter((name) => config.show_palette || !PAINTING.includes(name));
    if (config.open_tool !== this.#config.open_tool || !config.show_tools) {
      this.open = false;
      this.#chosen = config.open_tool;
    }
    this.open ||= Boolean(config.show_tools) && this.#offered.includes(config.open_tool);
    this.#config = config;
    this.#arrange();
  }

  toggle() {
    this.open = !this.open;
    this.#arrange();
    if (this.open) this.#tabs[this.#chosen].focus();
  }

  /** Takes the `layout`, the running `effect`, and whether the picture is `live`. */
  update(news) {
    this.#news = news;
    this.element.inert = !news.live;
    this.refresh();
  }

  refresh() {
    const tool = this.#tool;
    const { layout } = this.#news;
    if (!tool || !layout) return;
    if (this.#layouts.get(tool) !== layout) tool.setLayout(layout);
    this.#layouts.set(tool, layout);
    tool.update?.(this.#news);
  }

  #tab(name) {
    const onclick = () => this.#choose(name);
    const onkeydown = (event) => {
      const offered = this.#offered;
      const direction = this.element.matches(":dir(rtl)") ? -1 : 1;
      const next = (offered.indexOf(name) + direction * STEPS[event.key]) % offered.length;
      const index = { Home: 0, End: -1 }[event.key] ?? next;
      if (Number.isNaN(index)) return;
      event.preventDefault();
      this.#choose(offered.at(index));
    };
    return element("button", { role: "tab", onclick, onkeydown }, text(`${name}.name`));
  }

  #choose(name) {
    this.#chosen = name;
    this.#arrange();
    this.#tabs[name].focus();
  }

  #arrange() {
    if (!this.#offered.includes(this.#chosen)) this.#chosen = "effects";
    for (const [name, tab] of Object.entries(this.#tabs)) {
      tab.ariaSelected = String(name === this.#chosen);
      tab.tabIndex = name === this.#chosen ? 0 : -1;
    }
    const name = this.open ? this.#chosen : this.#config.show_palette && "paint";
    const tool = name ? (this.#tools[name] ??= new KINDS[name](this.#context)) : null;
    if (tool !== this.#tool) this.#tool?.update?.({ ...this.#news, live: false });
    this.#tool = tool;
    this.#context.stage.setPen(tool?.pen ?? null);

    this.#panel.role = this.open ? "tabpanel" : null;
    this.#panel.ariaLabel = this.open ? text(`${name}.name`) : null;
    setChildren(this.#tabList, ...this.#offered.map((offered) => this.#tabs[offered]));
    setChildren(this.#panel, tool?.pen && this.#readout, tool?.element);
    setChildren(this.element, this.open && this.#tabList, this.#panel);
    this.element.hidden = !tool;
    this.refresh();
  }
}
