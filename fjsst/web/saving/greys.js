// Colours as greys.

/** From 0 to 255, or NaN unless it is written as #rrggbb or rgb(). @param {string} colour */
function lightness(colour) {
  const hex = /^#(\w\w)(\w\w)(\w\w)$/.exec(colour)?.slice(1);
  const [red, green, blue] =
    hex?.map((pair) => Number.parseInt(pair, 16)) ?? (colour.match(/[\d.]+/g) ?? []).map(Number);
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

/** @param {number} level from 0 to 255 */
export function greyOf(level) {
  return `#${Math.round(level).toString(16).padStart(2, "0").repeat(3)}`;
}

/** The grey that is as light, and as transparent. @param {string} colour */
export function greyed(colour) {
  const level = Math.round(lightness(colour));
  if (Number.isNaN(level)) return colour;
  const alpha = /^rgba\(.*,(.*)\)$/.exec(colour)?.[1];
  return alpha ? `rgba(${level},${level},${level},${alpha})` : greyOf(level);
}
