/** Registers the card with the dashboard. */

import { CARD_TAG, EDITOR_TAG, isStrip } from "./identity.js";

// The frontend replaces HTMLElement and the element registry as it starts, and may do so
// after this module has run. A class that is declared before then stays unknown to it.
customElements.whenDefined("home-assistant").then(async () => {
  const [{ StripCard }, { StripCardEditor }] = await Promise.all([
    import("./card.js"),
    import("./editor.js"),
  ]);
  if (customElements.get(CARD_TAG)) return;
  customElements.define(EDITOR_TAG, StripCardEditor);
  customElements.define(CARD_TAG, StripCard);

  window.customCards ??= [];
  window.customCards.push({
    type: CARD_TAG,
    name: "FW1906 strip",
    preview: true,
    getEntitySuggestion: (hass, entity) =>
      isStrip(hass, entity) ? { config: { type: `custom:${CARD_TAG}`, entity } } : null,
  });
});
