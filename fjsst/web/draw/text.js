// Measuring text, and setting it in rows.

const ROW_HEIGHT = 1.15; // of the font size
const MIDDLE_TO_BASELINE = 0.34;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
/** @type {Map<string, Map<string, number>>} */
const widths = new Map();
document.fonts.addEventListener("loadingdone", () => widths.clear());

/** @param {number} size @param {string} family */
export function font(size, family, bold = false) {
  return `${bold ? "700 " : ""}${size}px ${family}`;
}

/** That of the widest row. @param {string} text @param {string} style from `font` */
export function textWidth(text, style) {
  const known = widths.get(style) ?? new Map();
  widths.set(style, known);
  if (!known.has(text)) {
    ruler.font = style;
    known.set(text, Math.max(...text.split("\n").map((row) => ruler.measureText(row).width)));
  }
  return /** @type {number} */ (known.get(text));
}

/** With an ellipsis if it is wider than `pixels`. @param {string} text @param {string} style @param {number} pixels */
export function clipped(text, style, pixels) {
  const width = textWidth(text, style);
  if (width <= pixels) return text;
  let length = Math.floor((text.length * pixels) / width);
  while (length > 1 && textWidth(`${text.slice(0, length)}…`, style) > pixels) length--;
  return `${text.slice(0, length)}…`;
}

/**
 * Each row with its baseline, so that all are centred on `y`.
 * @param {string} text @param {number} y @param {number} size
 * @returns {[string, number][]}
 */
export function textRows(text, y, size) {
  const rows = text.split("\n");
  const first = y + size * (MIDDLE_TO_BASELINE - (ROW_HEIGHT * (rows.length - 1)) / 2);
  return rows.map((row, at) => [row, first + at * ROW_HEIGHT * size]);
}
