/** The card's look. Only the stage ignores the theme: white LEDs need a dark ground. */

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
  ha-card { height: 100%; }
  ha-icon { display: flex; pointer-events: none; }
  .content { display: flex; flex-direction: column; gap: 12px; padding: 12px; }

  button {
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
    -webkit-tap-highlight-color: transparent;
  }
  :disabled { cursor: default; }
  .power:disabled, .tools[inert], .dimmer:has(:disabled) { opacity: 0.4; }
  :focus-visible, .swatch:has(:focus-visible), .stage:has(:focus-visible) {
    outline: 2px solid var(--primary-color);
    outline-offset: 2px;
  }

  .header { display: flex; align-items: center; gap: 8px; }
  .info {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 10px;
    min-width: 0;
    border-radius: var(--control-radius);
    text-align: start;
  }
  .badge, .power {
    display: grid;
    flex: none;
    place-items: center;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    background: var(--quiet-fill);
    color: var(--secondary-text-color);
    transition: background 180ms, color 180ms;
  }
  .power { width: 52px; border-radius: var(--control-radius); }
  .on .badge { background: var(--active-fill); color: var(--active); }
  .on .power { background: var(--active); color: rgb(0 0 0 / 75%); }
  .titles { display: grid; }
  .name, .status, .caption, .mark {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .name {
    font-size: var(--ha-font-size-m, 14px);
    font-weight: var(--ha-font-weight-medium, 500);
    line-height: 1.45;
  }
  .status, .readout, .error { font-size: var(--ha-font-size-s, 12px); line-height: 1.35; }
  .status, .caption { color: var(--secondary-text-color); }

  .stage {
    position: relative;
    overflow: hidden;
    padding: 14px 12px;
    border-radius: var(--control-radius);
    background: #0c0e13;
    box-shadow: inset 0 0 0 1px rgb(255 255 255 / 6%);
    direction: ltr;
  }
  .room { display: flex; align-items: center; justify-content: center; min-height: 36px; }
  .surface {
    position: relative;
    flex: none;
    outline: none;
    transition: opacity 180ms;
    -webkit-user-select: none;
    user-select: none;
    -webkit-tap-highlight-color: transparent;
  }
  .paintable .surface { cursor: crosshair; touch-action: pan-y pinch-zoom; }
  .surface[inert] { opacity: 0.15; filter: blur(2px); }
  canvas { position: absolute; width: 100%; height: 100%; }
  .sockets { opacity: 0.11; }
  .glow { opacity: 0.5; }
  .ring {
    position: absolute;
    border-radius: 7px;
    box-shadow: 0 0 0 1.5px white, 0 0 0 3px rgb(0 0 0 / 50%);
    pointer-events: none;
  }
  .mark {
    position: absolute;
    margin-top: -1px;
    border: solid transparent;
    border-width: 0 2px;
    padding-top: 1px;
    background: linear-gradient(var(--line), var(--line)) top / 100% 1px no-repeat;
    color: var(--mark-color);
    font-size: 11px;
    line-height: 18px;
    --line: color-mix(in srgb, var(--mark-color) 50%, transparent);
  }
  .notice {
    position: absolute;
    inset: 0;
    display: grid;
    place-items: center;
    padding: 0 12px;
    color: #e8eaed;
    text-align: center;
    overflow-wrap: anywhere;
    pointer-events: none;
  }

  .tools { margin-top: -8px; container-type: inline-size; }
  .readout { display: flex; align-items: center; gap: 8px; padding-inline-start: 4px; }
  .caption { flex: 1; }
  .caption:empty::before { content: "Tap or drag to paint" / ""; }
  .fill {
    height: 32px;
    padding: 0 12px;
    border-radius: 16px;
    color: var(--primary-color);
    font-size: var(--ha-font-size-m, 14px);
    font-weight: var(--ha-font-weight-medium, 500);
  }
  .fill:hover { background: var(--quiet-fill); }

  .palette {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(32px, 1fr));
    justify-items: center;
    gap: 4px 0;
    min-width: 0;
    min-height: 34px;
    margin: 0;
    padding: 0;
    border: 0;
  }
  /* Two even rows with more room for fingers, where the 13 swatches do not fit in one. */
  @container (240px <= width < 416px) {
    .palette { grid-template-columns: repeat(7, 1fr); }
    .palette .swatch { width: min(40px, 100%); }
  }
  .swatch {
    position: relative;
    display: grid;
    place-items: center;
    width: 32px;
    aspect-ratio: 1;
    border: 2px solid transparent;
    border-radius: 50%;
    color: var(--primary-text-color);
    transition: border-color 120ms;
    --mdc-icon-size: 16px;
  }
  .swatch::before {
    content: "";
    position: absolute;
    inset: 2px;
    border-radius: 50%;
    background: var(--swatch, var(--quiet-fill));
    box-shadow: inset 0 0 0 1px rgb(127 127 127 / 28%);
    forced-color-adjust: none;
  }
  .swatch.custom::before {
    background:
      radial-gradient(closest-side, var(--swatch, white) 52%, transparent 58%),
      conic-gradient(#f44, #fd0, #3e5, #0df, #55f, #f4d, #f44);
  }
  .swatch:hover { border-color: var(--divider-color); }
  .swatch.chosen { border-color: var(--primary-text-color); }
  .swatch input {
    position: absolute;
    inset: -2px;
    z-index: 1;
    width: calc(100% + 4px);
    height: calc(100% + 4px);
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }

  .dimmer { display: flex; align-items: center; gap: 10px; }
  .dimmer ha-icon { margin-inline-start: 4px; color: var(--secondary-text-color); }
  .dimmer input {
    width: 100%;
    height: 36px;
    margin: 0;
    border-radius: var(--control-radius);
    background: var(--quiet-fill);
    appearance: none;
    cursor: pointer;
    touch-action: pan-y;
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

  .error {
    padding: 8px 12px;
    border-radius: var(--control-radius);
    background: color-mix(in srgb, var(--error-color) 14%, transparent);
    overflow-wrap: anywhere;
  }
  .error:empty { position: absolute; padding: 0; }

  @media (prefers-reduced-motion: reduce) {
    * { transition: none !important; }
  }
`;
