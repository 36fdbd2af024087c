// While a bar is carried: the machines that can take it, the gap that it would fill, and the bar.

import { barColours } from "../colouring.js";
import { grown } from "../view.js";
import { label } from "./bars.js";

/** @import { View } from "../view.js" */

/** @param {View} view @returns {Shape[]} */
export function eligibleLanes(view) {
  const carried = view.chart.editor?.carried;
  if (!carried) return [];
  const boxes = [...carried.places.keys()].map((machine) => grown(view.laneBox(machine), -1));
  return [{ name: "eligible lanes", boxes, fill: view.colours.accent, opacity: 0.14 }];
}

/** @param {View} view @returns {Shape[]} */
export function carriedBar(view) {
  const { editor } = view.chart;
  if (!editor?.carried) return [];
  const { operation: v, place, pointer } = editor.carried;
  const { accent, bad, paper, ink } = view.colours;
  const gap = view.box(v);
  if (!pointer) return [{ name: "carried", boxes: [grown(gap, 2)], stroke: accent, width: 3 }];
  const box = { ...gap, x: pointer.x - pointer.grip * gap.width, y: pointer.y - gap.height / 2 };
  box.width = Math.max(box.width, 4);
  const { fill, text } = barColours(view, new Set([v]))(v);
  const stroke = place && !editor.refusal ? accent : bad;
  return [
    { name: "gap veil", boxes: [gap], fill: paper, opacity: 0.7 },
    { name: "gap", boxes: [gap], stroke: accent, width: 2, dash: [5, 3] },
    { name: "shadow", boxes: [{ ...box, x: box.x + 3, y: box.y + 4 }], fill: ink, opacity: 0.22 },
    { name: "carried", boxes: [box], fill, stroke, width: 2, opacity: editor.refusal ? 0.6 : 0.95 },
    { name: "carried label", size: view.fontSize, texts: label(view, v, box, text) },
  ];
}
