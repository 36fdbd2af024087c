// A Plotly figure as it is saved: in light colours or greys, with the zoom that is on the screen.

import { PAPER_FONT } from "./dialog.js";
import { greyed } from "./greys.js";

/** @import { Page } from "./dialog.js" */

/** @param {any} value @param {boolean} grey @param {string} key the nearest above it @returns {any} */
function restyled(value, grey, key = "") {
  if (key === "family") return PAPER_FONT;
  if (typeof value === "string") return grey && /color/.test(key) ? greyed(value) : value;
  if (Array.isArray(value)) return value.map((each) => restyled(each, grey, key));
  if (!value || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, restyled(v, grey, k)]));
}

/** @param {string} json the figure in the light theme @param {any} shown its layout on the screen @param {Page} page */
export async function plotlySvg(json, shown, { width, height, grey }) {
  const { data, layout } = restyled(JSON.parse(json), grey);
  for (const [key, axis] of Object.entries(shown)) {
    if (/^[xy]axis\d*$/.test(key) && axis.autorange === false) {
      layout[key] = { ...layout[key], range: axis.range, autorange: false };
    }
  }
  const size = { width, height: height ?? shown.height };
  return window.Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, ...size });
}
