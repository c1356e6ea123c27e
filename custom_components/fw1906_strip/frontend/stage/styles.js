/** The stage's look. It ignores the theme: white LEDs need a dark ground. */

export const STAGE_STYLES = /* css */ `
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
  .surface canvas { position: absolute; width: 100%; height: 100%; }
  .sockets { opacity: 0.11; }
  .glow { opacity: 0.5; }
  .ring {
    position: absolute;
    border-radius: 7px;
    box-shadow: 0 0 0 1.5px white, 0 0 0 3px rgb(0 0 0 / 50%);
    pointer-events: none;
  }
  .selection {
    position: absolute;
    border-radius: 7px;
    background: rgb(255 255 255 / 18%);
    box-shadow: 0 0 0 1px rgb(255 255 255 / 70%);
    pointer-events: none;
  }
  .gap {
    position: absolute;
    display: grid;
    place-items: center;
    border: 1px dashed rgb(255 255 255 / 35%);
    border-radius: 5px;
    color: #b4b8c0;
    font-size: 11px;
    line-height: 1;
    scale: 0.78 0.86;
  }
  .joint {
    position: absolute;
    box-sizing: content-box;
    margin: -3px;
    padding: 3px;
    --dot: radial-gradient(closest-side, #e8eaed 80%, transparent);
    background:
      var(--dot) top / 6px 6px no-repeat,
      var(--dot) bottom / 6px 6px no-repeat,
      linear-gradient(#e8eaed, #e8eaed) center / 1px 100% no-repeat;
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
`;
