// The selected operation: a frame, how far its slack reaches, and the chain that it waited for.

import { font, textWidth } from "../../draw/text.js";
import { centre, grown, merged } from "../view.js";
import { time } from "../words.js";
import { joins, setupsAlong } from "./path.js";

/** @import { View } from "../view.js" */

/** The operation whose slack and chain are shown. @param {View} view */
function explained({ chart, explains }) {
  const busy = chart.editor?.carried || chart.editor?.refusal;
  // Where a lesson gives the selection a meaning of its own, these marks would distract.
  const guided = chart.listens("click") || chart.description.editing?.places;
  return explains && !busy && !guided ? chart.selection : null;
}

/** A band beneath the bars, as if drawn with a highlighter. @param {View} view @returns {Shape[]} */
export function chain(view) {
  const v = explained(view);
  const operations = v === null ? [] : view.schedule.chainTo(v);
  if (operations.length < 2) return [];
  const reach = Math.min(5, (view.lanePixels - view.barPixels) / 3);
  const parts = [...operations.map((u) => view.box(u)), ...setupsAlong(view, operations)];
  const boxes = merged(parts).map((box) => grown(box, reach));
  const { bad } = view.colours;
  const style = { opacity: 0.3 * view.panel.settled, group: "chain" };
  return [
    { name: "chain", boxes, fill: bad, ...style },
    {
      name: "chain joins",
      lines: joins(view, operations),
      stroke: bad,
      width: 2 * reach,
      ...style,
    },
  ];
}

/** @param {View} view @returns {Shape[]} */
export function slack(view) {
  const v = explained(view);
  const ticks = v === null ? 0 : view.schedule.slack[v];
  if (v === null || !ticks || ticks === Infinity) return [];
  const { shop, colours, frame } = view;
  const reach = view.span(v, frame.end[v], frame.end[v] + ticks);
  const [end, foot] = [reach.x + reach.width, reach.y - Math.min(5, view.lanePixels / 8)];
  const text = `slack ${time(shop, ticks)}`;
  const width = textWidth(text, font(12, shop.theme.font, true)) + 8;
  const visible = view.visiblePart(reach);
  const x = visible.width > width + 8 ? centre(visible).x : end + width / 2 + 3;
  const tag = { x: x - width / 2, y: foot - 8, width, height: 15 };
  const lines = [[reach.x, reach.y, reach.x, foot, end, foot, end, reach.y + reach.height]];
  const style = { group: "slack", opacity: view.panel.settled };
  return [
    {
      name: "slack tint",
      boxes: [reach],
      fill: colours.good,
      ...style,
      opacity: 0.18 * style.opacity,
    },
    { name: "Slack", lines, stroke: colours.good, width: 2, legend: true, ...style },
    { name: "slack tag", boxes: [tag], fill: colours.good, ...style },
    {
      name: "slack label",
      texts: [{ text, ...centre(tag) }],
      size: 12,
      bold: true,
      fill: colours.paper,
      ...style,
    },
  ];
}

/** Where clicks go to the page, it alone selects, and the keys move a dashed frame.
 * @param {View} view @returns {Shape[]} */
export function selection(view) {
  const { chart, colours, frame } = view;
  const own = chart.selection === null ? [] : [chart.selection];
  const pages = chart.listens("select") ? [] : view.options.selected;
  const [selected, pointed] = chart.listens("click") ? [pages, own] : [[...pages, ...own], []];
  /** @param {number[]} operations */
  const boxesOf = (operations) =>
    operations.filter((v) => frame.presence[v]).map((v) => view.box(v));
  const boxes = boxesOf(selected);
  const drop = view.roomy ? -5 : 6; // beneath a roomy bar stands its role in the block
  const symbols = boxes.map((box) => ({
    x: centre(box).x,
    y: box.y + box.height + drop,
    symbol: "triangle-up",
    size: 14,
  }));
  const rim = { stroke: colours.paper, width: 1.5 }; // or it is lost on a reddish bar
  const dashed = { stroke: colours.accent, width: 2, dash: [4, 2] };
  return [
    { name: "selection", boxes, stroke: colours.bad, width: 3, group: "Selected" },
    { name: "Selected", symbols, fill: colours.bad, ...rim, legend: boxes.length > 0 },
    // The chain lies beneath all else, but should not push the legend's other entries aside.
    {
      name: "Waited for",
      boxes: [],
      fill: `${colours.bad}55`,
      group: "chain",
      legend: chain(view).length > 0,
    },
    { name: "cursor", boxes: boxesOf(pointed).map((box) => grown(box, 3)), ...dashed },
  ];
}
