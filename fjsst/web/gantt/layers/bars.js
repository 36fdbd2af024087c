// The lanes' shading, a bar for each operation, and the longest label that fits on it.

import { font, textWidth } from "../../draw/text.js";
import { barColours } from "../colouring.js";
import { centre } from "../view.js";
import { aboutOperation } from "../words.js";
import { frozenWork, isFrozen } from "./frozen.js";
import { pauses, widestStretch } from "./working_time.js";

/** @import { View } from "../view.js" */

const LABEL_PADDING = 5;
const SMALL_LABEL_SIZE = 11;
const TWO_ROW_LANE_PIXELS = 54;

/** Every other lane is shaded, so that the eye can follow one across. @param {View} view @returns {Shape[]} */
export function bands(view) {
  const open = [...view.folded.keys()].filter((lane) => !view.folded[lane]);
  const boxes = open.filter((_, row) => row % 2 === 0).map((lane) => view.laneBox(lane));
  return [{ name: "lanes", fill: view.colours.hatch, opacity: 0.08, boxes }];
}

/** The tooltip of an operation. @param {View} view @param {number} v */
export function operationTip(view, v) {
  const { schedule, explains, options } = view;
  const block = view.shows("blocks") ? schedule.blockOf.get(v) : undefined;
  const rows = aboutOperation(schedule, v, explains, block, view.saving(block));
  return options.notes ? [...rows, options.notes[v]] : rows;
}

/** @param {View} view @param {number} v @returns {Target} */
export function operationTarget(view, v) {
  const { routes, jobOf } = view.shop;
  return { operation: v, tip: () => operationTip(view, v), focus: () => routes[jobOf[v]] };
}

/** @param {View} view @returns {Shape[]} */
export function bars(view) {
  const { colours } = view;
  const colourOf = barColours(view);
  const boxes = view.operations.map((v) => Object.assign(view.box(v), { fill: colourOf(v).fill }));
  /** @param {number} v */
  const target = (v) => operationTarget(view, v);
  // An operation that takes no time has no bar to see or take hold of.
  const symbols = boxes
    .filter(({ width }) => !width)
    .map((box) => ({
      ...centre(box),
      id: box.id,
      fill: box.fill,
      symbol: "diamond-tall",
      size: 13,
    }));
  const legend = symbols.length > 0;
  /** @type {Shape[]} */
  const shapes = [
    { name: "operations", boxes, stroke: colours.paper, width: view.crowded ? 0 : 1, target },
    { name: "Takes no time", symbols, stroke: colours.ink, width: 1, legend, target },
    ...frozenWork(view),
    ...pauses(view, (v) => (isFrozen(view, v) ? colours.hatch : colourOf(v).fill)),
  ];
  if (view.crowded || !view.shows("labels")) return shapes;
  const texts = view.operations.flatMap((v, at) => {
    const fill = isFrozen(view, v) ? colours.muted : colourOf(v).text;
    return label(view, v, widestStretch(view, v, boxes[at]), fill);
  });
  return [...shapes, { name: "labels", size: view.fontSize, texts }];
}

/** The label of `v` in `box`, if one fits. @param {View} view @param {number} v @param {BoxItem} box @param {string} fill @returns {TextItem[]} */
export function label(view, v, box, fill) {
  const { shop, fontSize, schedule } = view;
  const visible = view.visiblePart(box);
  const room = visible.width - LABEL_PADDING;
  if (room < fontSize / 3 || box.height < view.barPixels / 2) return [];
  const sizes = fontSize > 12 ? [fontSize, SMALL_LABEL_SIZE] : [fontSize];
  const forms =
    view.options.by === "job"
      ? shop.machineForms[schedule.graph.machineOf[v]]
      : shop.operationForms[v];
  for (const [at, text] of forms.entries()) {
    // Two rows in the first place are the operation's full name, which wants a roomy lane.
    const fitsLane = at === 0 ? view.roomy : view.lanePixels >= TWO_ROW_LANE_PIXELS;
    if (!fitsLane && text.includes("\n")) continue;
    const size = sizes.find((each) => textWidth(text, font(each, shop.theme.font)) <= room);
    if (size) return [{ ...centre(visible), text, size, fill }];
  }
  return [];
}
