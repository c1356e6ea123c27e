/** The card's texts, from the integration's translations. */

import { DOMAIN } from "./identity.js";

const loads = new Map();
let texts = {};
let percentages;

async function fetchTexts(hass) {
  const fetchCategory = async (category) => {
    const request = { language: hass.language, category, integration: DOMAIN };
    return (await hass.callWS({ type: "frontend/get_translations", ...request })).resources;
  };
  const categories = await Promise.all(["config_panel", "selector"].map(fetchCategory));
  return Object.assign({}, ...categories);
}

/**
 * Loads the user's language, once for all cards. The server fills its gaps with English.
 *
 * Returns false if the connection failed. The next call then tries again.
 */
export async function loadTexts(hass) {
  const { language } = hass;
  if (!loads.has(language)) loads.set(language, fetchTexts(hass));
  try {
    texts = await loads.get(language);
    percentages = new Intl.NumberFormat(language, { style: "percent" });
    return true;
  } catch {
    loads.delete(language);
    return false;
  }
}

/** Returns a text under `config_panel.card`, with its placeholders filled. */
export function text(key, values = {}) {
  const template = texts[`component.${DOMAIN}.config_panel.card.${key}`] ?? key;
  return template.replace(/\{(\w+)\}/g, (placeholder, name) => values[name] ?? placeholder);
}

/** Returns why a request failed, in the user's language if the server has that text. */
export async function explain(hass, error) {
  if (error.code === "unauthorized") return text("notice.forbidden");
  const { translation_domain: domain, translation_key: key } = error;
  const localize = key && (await hass.loadBackendTranslation("exceptions", domain).catch(() => {}));
  const path = `component.${domain}.exceptions.${key}.message`;
  const translated = localize?.(path, error.translation_placeholders);
  return translated || error.message || error.body?.message || text("notice.failed");
}

export function percentage(percent) {
  return percentages.format(percent / 100);
}

export function paletteName(palette) {
  return texts[`component.${DOMAIN}.selector.palette.options.${palette}`] ?? palette;
}

/** Returns the parts that are not empty as one line. */
export function line(...parts) {
  return parts.filter(Boolean).join(" · ");
}
