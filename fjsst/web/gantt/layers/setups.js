// Setups, initial setups and teardowns: hatched, each kind in its own direction.

import { NONE } from "../../model/shop.js";
import { aboutSetup } from "../words.js";

/** @import { View } from "../view.js" */

const BY_JOB_HEIGHT = 0.16; // of a lane

/** By job, a setup may overlap the job's previous operation, so it runs under the bars.
 * @param {View} view @param {BoxItem} box */
function placed({ options, lanePixels }, box) {
  if (options.by === "machine") return box;
  return { ...box, y: box.y + box.height, height: BY_JOB_HEIGHT * lanePixels };
}

/** @param {View} view @param {number} v */
export function setupBox(view, v) {
  return placed(view, view.span(v, view.frame.setupStart[v], view.frame.start[v]));
}

/** @param {View} view @param {number} v */
export function teardownBox(view, v) {
  return placed(view, view.span(v, view.frame.end[v], view.frame.teardownEnd[v]));
}

/** @param {View} view @returns {Shape[]} */
export function setups(view) {
  if (!view.shows("setups")) return [];
  const { schedule, frame, colours, crowded } = view;
  /** @param {number} v */
  const isFirst = (v) => schedule.graph.predecessor[v] === NONE;
  /** @param {number} v */
  const hasSetup = (v) => frame.setupStart[v] < frame.start[v];
  /** @type {[string, "/" | "\\" | "x", (v: number) => boolean, typeof setupBox][]} */
  const kinds = [
    ["Setup", "/", (v) => hasSetup(v) && !isFirst(v), setupBox],
    ["Initial setup", "\\", (v) => hasSetup(v) && isFirst(v), setupBox],
    ["Teardown", "x", (v) => frame.end[v] < frame.teardownEnd[v], teardownBox],
  ];
  return kinds.map(([name, direction, has, box]) => ({
    name,
    legend: view.shop.jobOf.some((_, v) => has(v)),
    boxes: view.operations.filter(has).map((v) => box(view, v)),
    hatch: { direction, size: crowded ? 4 : 6 },
    stroke: colours.hatch,
    width: crowded ? 0 : 0.5,
    target: (v) => ({ tip: () => aboutSetup(schedule, v, name) }),
  }));
}
