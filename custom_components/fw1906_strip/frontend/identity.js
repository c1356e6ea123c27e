/** The card's names, its options, and the lights that it can show. */

export const DOMAIN = "fw1906_strip";
export const CARD_TAG = "fw1906-strip-card";
export const EDITOR_TAG = "fw1906-strip-card-editor";

export const TOOLS = ["paint", "gradient", "effects", "scenes"];

/** Returns what the switches of a configuration are when it leaves them out. */
export function defaultsOf({ show_palette: painting = true }) {
  // A card that may not paint is one to look at, unless it says otherwise.
  return { show_palette: true, show_tools: painting, show_brightness: true, show_segments: true };
}

/** Returns whether an entity is the light of a strip or of a segment. */
export function isStrip(hass, entityId) {
  return (
    hass.entities[entityId]?.platform === DOMAIN &&
    hass.states[entityId]?.attributes.pixel_count !== undefined
  );
}

/** Returns the lights of all strips and segments, the longest first. */
export function findStrips(hass) {
  const length = (entityId) => hass.states[entityId].attributes.pixel_count;
  return Object.keys(hass.states)
    .filter((entityId) => isStrip(hass, entityId))
    .sort((a, b) => length(b) - length(a));
}
