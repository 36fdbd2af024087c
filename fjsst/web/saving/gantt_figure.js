// The Gantt chart as it is saved: the time window in view with all lanes, in light colours or greys.

import { clamp } from "../dom.js";
import { svgText } from "../draw/svg.js";
import { colouringOf } from "../gantt/colouring.js";
import { compose } from "../gantt/picture.js";
import { PAPER_FONT } from "./dialog.js";
import { greyed, greyOf } from "./greys.js";

/** @import { Chart } from "../gantt/chart.js" */
/** @import { Page } from "./dialog.js" */

// Where no height is given, and the least at which the lanes' names do not overlap.
const LANE_PIXELS = { usual: 44, least: 12 };
const FITTING_ROUNDS = 3; // folded lanes keep the height from following in one
// A print tells about five greys apart. Black text reads on the darkest.
const GREYS = { most: 5, darkest: 140, lightest: 250 };
const OUTLINE = { stroke: "#000000", width: 0.5 };

/** @param {Chart} chart @param {Page} page */
export function ganttSvg(chart, page) {
  const { shop, surface, panels } = chart;
  const onScreen = {
    theme: shop.theme,
    options: panels.map(({ options }) => options),
    surface: { composition: surface.composition, laneScale: surface.laneScale },
  };
  try {
    shop.theme = { ...shop.theme, font: PAPER_FONT };
    surface.composition = null;
    const greys = page.grey ? colourInGreys(chart) : null;
    const picture = fitted(chart, page);
    if (greys) outlineBars(picture);
    /** @param {string} light */
    const colour = (light) => (greys ? (greys.get(light) ?? greyed(light)) : light);
    return svgText(picture, { ...surface.palette, colour });
  } finally {
    shop.theme = onScreen.theme;
    Object.assign(surface, onScreen.surface);
    for (const [at, panel] of panels.entries()) panel.options = onScreen.options[at];
  }
}

/** @param {Chart} chart @param {Page} page */
function fitted(chart, { width, height }) {
  const { surface, panels } = chart;
  const margins = panels.map(({ options }) => options.laneMargins);
  /** The margins keep their pixels, since titles stand there. @param {number} scale */
  function composed(scale) {
    surface.laneScale = scale;
    for (const [at, panel] of panels.entries()) {
      const [above, below] = margins[at];
      panel.options = { ...panel.options, laneMargins: [above / scale, below / scale] };
    }
    return compose(chart, width, Infinity, 0);
  }
  let picture = composed(Math.min(LANE_PIXELS.usual / panels[0].options.lanePixels, 1));
  for (let round = 0; height && round < FITTING_ROUNDS; round++) {
    const lanes = picture.views.reduce(
      (sum, { edges }) => sum + edges[edges.length - 1] - edges[0],
      0,
    );
    picture = composed(surface.laneScale * Math.max(1 + (height - picture.height) / lanes, 0.01));
  }
  if (picture.views[0].lanePixels < LANE_PIXELS.least) {
    throw new Error("The lanes do not fit. Choose a greater height or a smaller font.");
  }
  return picture;
}

/**
 * Colours of equal lightness would merge, so the tones in use get evenly spaced greys, the first
 * the darkest. Where there are too many, the greys repeat, and the bars' labels tell them apart.
 * @param {Chart} chart @returns {Map<string, string>} the grey of each tone, for the marks
 */
function colourInGreys(chart) {
  const { panels, shop } = chart;
  const colourings = panels.map(({ options }) => colouringOf({ chart, options, shop }));
  const used = [...colourings[0].tones.keys()].filter((tone) =>
    colourings.some(({ toneOf }) => toneOf?.includes(tone) ?? true),
  );
  const step = (GREYS.lightest - GREYS.darkest) / (clamp(used.length, 2, GREYS.most) - 1);
  const tones = colourings[0].tones.map((_, tone) => {
    const level = GREYS.darkest + step * (Math.max(used.indexOf(tone), 0) % GREYS.most);
    const paler = greyOf((level + 255) / 2);
    return { fill: greyOf(level), soft: paler, faint: paler, text: OUTLINE.stroke };
  });
  for (const [at, panel] of panels.entries()) {
    panel.options = { ...panel.options, colouring: { ...colourings[at], tones } };
  }
  return new Map(used.map((tone) => [colourings[0].tones[tone].fill, tones[tone].fill]));
}

/** Without colour, only a line parts a bar from its neighbour and from the paper. @param {Picture} picture */
function outlineBars({ sheets }) {
  for (const shape of sheets.flatMap(({ shapes }) => shapes)) {
    const swatch = shape.name === "swatch" && "boxes" in shape && !shape.stroke;
    if (swatch || shape.name === "operations") Object.assign(shape, OUTLINE);
  }
}
