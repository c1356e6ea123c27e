/** The look of the card and of the light's own controls. */

// Browsers drop a whole rule that names another browser's thumb, so each needs its own.
const THUMB = /* css */ `
  width: var(--thumb);
  height: 36px;
  border: 0;
  background: var(--handle);
  box-shadow: none;
  appearance: none;
`;

export const STYLES = /* css */ `
  :host {
    display: block;
    height: 100%;
    --active: var(--state-light-active-color, #ffc107);
    --control-radius: var(--ha-card-features-border-radius, 12px);
    --quiet-fill: color-mix(in srgb, var(--secondary-text-color) 14%, transparent);
    --active-fill: color-mix(in srgb, var(--active) 22%, transparent);
  }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  ha-card { height: 100%; overflow: hidden auto; scrollbar-width: thin; }
  /* A scroll bar that came and went would wrap the pixels anew each time. */
  ha-card.fixed { scrollbar-gutter: stable; }
  ha-icon { display: flex; pointer-events: none; }
  .content { display: flex; flex-direction: column; gap: 12px; padding: 12px; }

  button {
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
    touch-action: manipulation;
    -webkit-tap-highlight-color: transparent;
  }
  [type="range"] { appearance: none; cursor: pointer; touch-action: pan-y pinch-zoom; }
  :disabled, [aria-disabled="true"] { cursor: default; }
  .power:disabled, [aria-disabled="true"], .tools[inert], .dimmer:has(:disabled), .gone {
    opacity: 0.4;
  }
  :focus-visible, .swatch:has(:focus-visible), .stage:has(:focus-visible) {
    outline: 2px solid var(--primary-color);
    outline-offset: 2px;
  }

  .icon-button, .badge, .power {
    display: grid;
    flex: none;
    place-items: center;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    color: var(--secondary-text-color);
  }
  .icon-button { --mdc-icon-size: 22px; }
  .icon-button[aria-expanded="true"] { background: var(--quiet-fill); color: var(--primary-color); }
  @media (hover: hover) {
    .icon-button:hover { background: var(--quiet-fill); }
  }

  .header { display: flex; align-items: center; gap: 4px; container-type: inline-size; }
  @container (width < 260px) {
    .header:has(.icon-button) .badge { display: none; }
    .header .icon-button { width: 28px; }
  }
  .info {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 10px;
    min-width: 0;
    border-radius: var(--control-radius);
    text-align: start;
  }
  .badge, .power { background: var(--quiet-fill); transition: background 180ms, color 180ms; }
  .power { width: 52px; margin-inline-start: 4px; border-radius: var(--control-radius); }
  .on .badge { background: var(--active-fill); color: var(--active); }
  .on .power { background: var(--active); color: rgb(0 0 0 / 75%); }
  .titles { display: grid; }
  .name, .status, .mark, .label {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .name {
    font-size: var(--ha-font-size-m, 14px);
    font-weight: var(--ha-font-weight-medium, 500);
    line-height: 1.45;
  }
  .status, .readout, .heading, .layer {
    font-size: var(--ha-font-size-s, 12px);
    line-height: 1.35;
  }
  .status, .caption { color: var(--secondary-text-color); }

  .layers { display: flex; flex-wrap: wrap; gap: 6px; margin: -4px 0 0; padding: 0; }
  .layer {
    display: flex;
    align-items: center;
    gap: 6px;
    min-width: 0;
    padding-inline-start: 10px;
    border-radius: 16px;
    background: color-mix(in srgb, var(--primary-color) 14%, transparent);
    --mdc-icon-size: 16px;
  }
  .layer > ha-icon { color: var(--primary-color); }
  .layer .icon-button { width: 32px; height: 32px; margin-inline-start: -6px; --mdc-icon-size: 16px; }
  .layers.read-only .layer { height: 32px; padding-inline-end: 10px; }
  .layers.read-only button { display: none; }
  .time { color: var(--secondary-text-color); font-variant-numeric: tabular-nums; }

  .dimmer { display: flex; align-items: center; gap: 10px; }
  .dimmer ha-icon { margin-inline-start: 4px; color: var(--secondary-text-color); }
  .dimmer input {
    width: 100%;
    height: 36px;
    margin: 0;
    border-radius: var(--control-radius);
    background: var(--quiet-fill);
    --thumb: 20px;
    --handle: linear-gradient(white, white) center / 3px 16px no-repeat;
  }
  .dimmer.lit input {
    /* The filled part always has room for the handle. */
    --edge: calc(var(--thumb) + (100% - var(--thumb)) * var(--share));
    background: linear-gradient(
      to var(--float-end, right),
      var(--active) var(--edge),
      var(--active-fill) var(--edge)
    );
  }
  .dimmer ::-webkit-slider-thumb { ${THUMB} }
  .dimmer ::-moz-range-thumb { ${THUMB} }

  @media (prefers-reduced-motion: reduce) {
    * { transition: none !important; }
  }
`;
