// The time now, the work that has started by then, and locks. It follows fjsst/plots/gantt/frozen.py.

import { clamp } from "../../dom.js";
import { font, textWidth } from "../../draw/text.js";
import { centre } from "../view.js";
import { moment } from "../words.js";

/** @import { View } from "../view.js" */

const TAG = { size: 12, height: 16 };
const LOCK_PIXELS = 11;

/** @param {View} view @param {number} v */
export function isFrozen({ chart, shop, frame }, v) {
  return chart.now === null ? shop.hasStarted(v) : frame.start[v] < chart.now;
}

/** Frozen bars are greyed. @param {View} view @returns {Shape[]} */
export function frozenWork(view) {
  const boxes = view.operations.filter((v) => isFrozen(view, v)).map((v) => view.box(v));
  if (!boxes.length) return [];
  const { grid, hatch } = view.colours;
  return [
    { name: "Frozen", boxes, fill: grid, stroke: hatch, width: 1, opacity: 0.8, legend: true },
  ];
}

/** @param {View} view @returns {Shape[]} */
export function locks(view) {
  const { shop, frame, colours } = view;
  if (!shop.locked.length) return [];
  const symbols = shop.locked
    .filter((v) => frame.presence[v])
    .map((v) => ({ x: view.box(v).x + 6, y: view.box(v).y, symbol: "padlock", size: LOCK_PIXELS }));
  return [{ name: "Locked", symbols, fill: colours.ink, legend: true }];
}

/** The tag above the lanes that tells the time now. @param {View} view */
export function nowTag(view) {
  const { chart, shop, left, right, top } = view;
  const now = chart.now ?? shop.now;
  const text = `Now ${moment(shop, now)}`;
  const width = textWidth(text, font(TAG.size, shop.theme.font, true)) + 10;
  const x = clamp(view.x(now) - width / 2, left, right - width);
  const y = Math.max(top, chart.composition?.plot.y ?? 0) + 1;
  return { x, y, width, height: TAG.height, text };
}

/** @param {View} view @returns {Shape[]} */
export function nowLine(view) {
  const { chart, shop, colours, edges, bottom } = view;
  if (chart.now === null && !shop.now) return [];
  const [x, group] = [view.x(chart.now ?? shop.now), "Now"];
  const line = { stroke: colours.accent, width: 2, legend: true };
  if (view.options.title) return [{ name: "Now", lines: [[x, edges[0], x, bottom]], ...line }];
  const tag = nowTag(view);
  const texts = [{ text: tag.text, ...centre(tag) }];
  return [
    { name: "Now", lines: [[x, tag.y, x, bottom]], ...line },
    { name: "now tag", boxes: [tag], fill: colours.accent, group },
    { name: "now label", texts, size: TAG.size, bold: true, fill: colours.paper, group },
  ];
}
