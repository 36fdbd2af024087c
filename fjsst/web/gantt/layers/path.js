// The critical path: its operations and setups outlined, and joined from lane to lane.

import { NONE } from "../../model/shop.js";
import { merged } from "../view.js";
import { setupBox, teardownBox } from "./setups.js";

/** @import { View } from "../view.js" */

/** @param {View} view */
function style({ colours, crowded, lanePixels, panel }) {
  const width = crowded ? 1.5 : lanePixels >= 60 ? 2.5 : 1.8;
  return { stroke: colours.ink, width, group: "path", opacity: panel.settled };
}

/** @param {View} view */
function drawnPath(view) {
  return view.shows("path") && !view.chart.editor?.refusal ? view.schedule.path : [];
}

/** A line for each change of lane along a chain of operations. @param {View} view @param {number[]} chain */
export function joins(view, chain) {
  return chain.slice(1).flatMap((v, at) => {
    const [from, to] = [view.box(chain[at]), view.box(v)];
    if (from.y === to.y) return [];
    const down = to.y > from.y;
    const [leave, arrive] = down ? [from.y + from.height, to.y] : [from.y, to.y + to.height];
    const turn = arrive + ((down ? -1 : 1) * (view.lanePixels - view.barPixels)) / 2;
    const end = from.x + from.width;
    return [[end, leave, end, turn, to.x, turn, to.x, arrive]];
  });
}

/** The setups that a chain waits for: those on the machine arcs that it takes. @param {View} view @param {number[]} chain */
export function setupsAlong(view, chain) {
  const { graph, setup, setupStart } = view.schedule;
  return chain
    .filter((v, at) => setup[v] && graph.predecessor[v] === (chain[at - 1] ?? NONE))
    .filter((v) => v !== chain[0] || view.schedule.calendar(v).worked(setupStart[v]) === 0)
    .map((v) => setupBox(view, v));
}

/** These lie beneath the bars, so that they cross no label. @param {View} view @returns {Shape[]} */
export function pathJoins(view) {
  return [{ name: "path joins", lines: joins(view, drawnPath(view)), ...style(view) }];
}

/** @param {View} view @returns {Shape[]} */
export function path(view) {
  const chain = drawnPath(view);
  if (!chain.length) return [];
  const outline = style(view);
  const last = chain[chain.length - 1];
  let boxes = chain.map((v) => view.box(v));
  let setups = setupsAlong(view, chain);
  if (view.schedule.job === null && view.schedule.teardown[last])
    setups.push(teardownBox(view, last));
  // Among so many bars, a line around each would blacken them all.
  if (view.crowded && view.options.by === "machine")
    [boxes, setups] = [merged([...boxes, ...setups]), []];
  const symbols = joins(view, chain).map(([, leave, , , , , x, arrive]) => {
    const down = arrive > leave;
    const y = arrive + (down ? -1.2 : 1.2) * outline.width;
    return { x, y, size: 4 * outline.width + 2, symbol: down ? "triangle-down" : "triangle-up" };
  });
  return [
    { name: "Critical path", boxes, legend: true, ...outline },
    { name: "critical setups", boxes: setups, ...outline },
    { name: "path arrows", symbols, ...outline, fill: outline.stroke, width: 0 },
  ];
}
