/** The card's texts, from the integration's translations. */

import { DOMAIN } from "./identity.js";

const loads = new Map();
let texts = {};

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

export function paletteName(palette) {
  return texts[`component.${DOMAIN}.selector.palette.options.${palette}`] ?? palette;
}

/** Returns the parts that are not empty as one line. */
export function line(...parts) {
  return parts.filter(Boolean).join(" · ");
}
