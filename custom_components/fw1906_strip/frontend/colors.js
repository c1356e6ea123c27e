/** How the colours that actions take look on a screen. */

/** How white light looks on a dark screen, to an eye that takes 5500 K for white. */
const WHITE_TINTS = [
  [1500, [255, 140, 50]],
  [2700, [255, 196, 120]],
  [4000, [255, 234, 204]],
  [5500, [255, 255, 255]],
  [6500, [226, 238, 255]],
  [10000, [190, 212, 255]],
];

/** Returns red, green and blue for a colour temperature. */
export function whiteTint(kelvin) {
  const next = WHITE_TINTS.findIndex(([limit]) => kelvin < limit);
  if (next <= 0) return WHITE_TINTS.at(next)[1];
  const [[low, from], [high, to]] = WHITE_TINTS.slice(next - 1, next + 1);
  const share = (kelvin - low) / (high - low);
  return from.map((value, index) => Math.round(value + (to[index] - value) * share));
}

/** Returns a code such as "#ff8000" as it is, and one for a temperature such as "2700K". */
export function cssColor(color) {
  if (!color.endsWith("K")) return color;
  const hex = (part) => part.toString(16).padStart(2, "0");
  return `#${whiteTint(parseInt(color, 10)).map(hex).join("")}`;
}

/** Returns the CSS for colours that blend as the `paint` action blends them. */
export function cssGradient(colors) {
  return `linear-gradient(to right in oklab, ${colors.map(cssColor).join()})`;
}
