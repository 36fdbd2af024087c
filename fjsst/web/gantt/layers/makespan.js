// The makespan's line, and the row above the lanes that names it or holds the panel's title.

import { clipped, font, textWidth } from "../../draw/text.js";
import { withUnit } from "../words.js";

/** @import { View } from "../view.js" */

const TITLE_SIZE = 15;

/** @param {View} view */
export function makespanLabel(view) {
  const { shop, schedule, frame, right } = view;
  const arrow = view.x(frame.makespan) > right ? " →" : "";
  const text = `Makespan ${withUnit(shop, schedule.makespan)}${arrow}`;
  return { text, width: textWidth(text, font(14, shop.theme.font, true)) };
}

/** @param {View} view @returns {Shape[]} */
export function makespan(view) {
  const { colours, left, right } = view;
  if (!view.shows("makespan") || !view.schedule.sequences.some((run) => run.length)) return [];
  const x = view.x(view.frame.makespan);
  const y = Math.max(view.top, view.chart.composition?.plot.y ?? 0) + 9;
  const line = { stroke: colours.ink, width: 1.3, dash: [5, 4], group: "makespan", legend: true };
  /** @type {Shape[]} */
  const shapes = [{ name: "Makespan", lines: [[x, view.bottom, x, y]], ...line }];
  if (view.options.title || x < left) return shapes;
  const { text, width } = makespanLabel(view);
  const end = x - width - 4 > left ? Math.min(x, right) - 4 : x + width + 4;
  const label = { size: 14, bold: true, fill: colours.ink, group: "makespan" };
  return [
    ...shapes,
    { name: "makespan label", texts: [{ text, x: end, y }], align: "right", ...label },
  ];
}

/** It loses the parts after a " · " that do not fit. @param {View} view @returns {Shape[]} */
export function title({ options, shop, colours, left, right, top }) {
  if (!options.title) return [];
  const style = font(TITLE_SIZE, shop.theme.font, true);
  const parts = options.title.split(" · ");
  while (parts.length > 1 && textWidth(parts.join(" · "), style) > right - left) parts.pop();
  const texts = [
    { text: clipped(parts.join(" · "), style, right - left), x: left + 2, y: top + 12 },
  ];
  return [{ name: "title", size: TITLE_SIZE, bold: true, align: "left", fill: colours.ink, texts }];
}
