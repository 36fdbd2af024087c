// A line at a makespan to reach or to beat. It stays in view while bars are dragged.

import { font, textWidth } from "../draw/text.js";
import { DEPTH } from "../gantt/layers/index.js";

/** @import { Chart } from "../gantt/chart.js" */
/** @import { View } from "../gantt/view.js" */
/** @typedef {{ticks: number, text: string}} Goal */

const TAG = { height: 18, size: 13, padding: 5 };

/** Its tag stands at the foot of the last panel. @param {View} view @param {Goal} goal @returns {Shape[]} */
function goalShapes(view, { ticks, text }) {
  if (view.index < view.chart.panels.length - 1) return [];
  const { good, paper } = view.colours;
  const x = view.x(ticks);
  const width = textWidth(text, font(TAG.size, view.shop.theme.font, true)) + 2 * TAG.padding;
  const tag = { x: x - width, y: view.bottom - TAG.height, width, height: TAG.height };
  const texts = [{ text, x: x - width / 2, y: tag.y + TAG.height / 2 }];
  return [
    { name: "goal", lines: [[x, view.edges[0] - 4, x, view.bottom]], stroke: good, width: 2.5 },
    { name: "goal tag", boxes: [tag], fill: good },
    { name: "goal text", texts, size: TAG.size, bold: true, fill: paper },
  ];
}

/** @param {Chart} chart */
export default function goalLine(chart) {
  /** @type {Goal | null} */
  let goal = null;
  const layer = {
    depth: DEPTH.beneathBars,
    draw: (/** @type {View} */ view) => (goal ? goalShapes(view, goal) : []),
  };
  chart.layers.push(layer);
  return {
    /** @param {Goal} data */
    update(data) {
      goal = data;
    },
    remove() {
      chart.layers = chart.layers.filter((other) => other !== layer);
    },
  };
}
