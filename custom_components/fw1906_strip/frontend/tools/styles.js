/** The look of the tools. */

export const TOOL_STYLES = /* css */ `
  .tools { container-type: inline-size; }
  fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
  .stack { display: flex; flex-direction: column; gap: 10px; }
  .row { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
  .heading { padding: 0 4px 2px; color: var(--secondary-text-color); }
  .value { unicode-bidi: isolate; margin-inline-start: 6px; color: var(--primary-text-color); }

  .tabs {
    display: flex;
    flex-wrap: wrap;
    margin-bottom: 12px;
    padding: 3px;
    border-radius: var(--control-radius);
    background: var(--quiet-fill);
  }
  .tabs button {
    flex: 1 1 auto;
    height: 32px;
    padding: 0 8px;
    border-radius: calc(var(--control-radius) - 3px);
    color: var(--secondary-text-color);
    font-weight: var(--ha-font-weight-medium, 500);
  }
  .tabs [aria-selected="true"] {
    background: var(--card-background-color);
    box-shadow: 0 1px 2px rgb(0 0 0 / 18%);
    color: var(--primary-text-color);
  }

  .readout {
    display: flex;
    align-items: center;
    gap: 8px;
    margin-top: -8px;
    padding-inline-start: 4px;
  }
  /* Two lines at most, which are as high as the button beside them. */
  .caption {
    display: -webkit-box;
    flex: 1;
    overflow: hidden;
    line-height: 16px;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
  .caption:empty::before { content: attr(data-hint) / ""; }
  .text-button {
    flex: none;
    height: 32px;
    padding: 0 12px;
    border-radius: 16px;
    color: var(--primary-color);
    font-size: var(--ha-font-size-m, 14px);
    font-weight: var(--ha-font-weight-medium, 500);
  }

  .swatches {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(32px, 1fr));
    justify-items: center;
    gap: 4px 0;
    min-height: 34px;
  }
  /* Two even rows with more room for fingers, where the 13 swatches do not fit in one. */
  @container (240px <= width < 416px) {
    .swatches { grid-template-columns: repeat(7, 1fr); }
    .swatches .swatch { width: min(40px, 100%); }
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

  .palettes { display: grid; grid-template-columns: repeat(auto-fill, minmax(48px, 1fr)); }
  .pill { width: auto; height: 30px; aspect-ratio: auto; border-radius: 15px; }
  .pill::before { border-radius: 11px; }
  .pill.none::before {
    background:
      linear-gradient(to top left, transparent 47%, var(--secondary-text-color) 0 53%, transparent 0),
      var(--quiet-fill);
  }

  /* The stops run as the pixels do, in every language. */
  .bar {
    direction: ltr;
    display: flex;
    flex: 1 1 160px;
    align-items: center;
    justify-content: space-between;
    height: 40px;
    padding: 0 4px;
    border-radius: 20px;
    box-shadow: inset 0 0 0 1px rgb(127 127 127 / 28%);
    forced-color-adjust: none;
  }
  .stop::before { inset: 4px; box-shadow: 0 0 0 2px white, 0 0 3px 2px rgb(0 0 0 / 45%); }
  .swatch.stop.chosen { border-color: white; box-shadow: 0 0 0 1px rgb(0 0 0 / 45%); }

  .effects { display: grid; grid-template-columns: repeat(auto-fill, minmax(80px, 1fr)); gap: 2px; }
  .effect {
    display: grid;
    gap: 3px;
    padding: 4px 4px 3px;
    border-radius: 10px;
    font-size: var(--ha-font-size-s, 12px);
    line-height: 1.35;
  }
  .effect[aria-pressed="true"] { background: var(--active-fill); box-shadow: 0 0 0 1.5px var(--active); }
  .preview { width: 100%; height: 22px; border-radius: 7px; background: var(--quiet-fill); }
  .speed input {
    flex: 1 1 100px;
    min-width: 0;
    height: 28px;
    background: linear-gradient(var(--divider-color) 0 0) center / 100% 4px no-repeat;
    accent-color: var(--primary-color);
    --thumb: 16px;
  }

  .scenes { display: flex; flex-wrap: wrap; gap: 8px; }
  .scene { height: 36px; padding: 0 14px; border-radius: 18px; background: var(--quiet-fill); }
  .scene:active { background: var(--active-fill); }
  .save input {
    flex: 1 1 140px;
    min-width: 0;
    height: 36px;
    padding: 0 12px;
    border: 1px solid var(--divider-color);
    border-radius: var(--control-radius);
    background: none;
    color: inherit;
    font: inherit;
  }

  @media (hover: hover) {
    .text-button:hover, .effect[aria-pressed="false"]:hover { background: var(--quiet-fill); }
    .scene:hover { background: var(--active-fill); }
  }
  @media (forced-colors: active) {
    .tabs [aria-selected="true"], .effect[aria-pressed="true"] { border: 2px solid; }
  }
`;
