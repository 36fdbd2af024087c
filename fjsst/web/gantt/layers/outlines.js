// A faint outline where each bar was before the last change, and the way that its cause took.

import { NONE } from "../../model/shop.js";

/** @import { View } from "../view.js" */

const MOST_OUTLINES = 600; // more are a grey haze

/** @param {View} view @returns {Shape[]} */
export function outlines(view) {
  const { panel, chart, colours } = view;
  if (!panel.outlines) return [];
  const { frame, until } = panel.outlines;
  const left = until - performance.now();
  if (left <= 0) return [];
  chart.redrawAfter(left);
  const now = panel.frameOf(view.schedule);
  const moved = view.operations.filter(
    (v) => frame.presence[v] && (frame.start[v] !== now.start[v] || frame.lane[v] !== now.lane[v]),
  );
  const boxes = moved.length > MOST_OUTLINES ? [] : moved.map((v) => view.box(v, frame));
  return [{ name: "outlines", boxes, stroke: colours.hatch, width: 1, opacity: 0.6 }];
}

/** This one stays, and lies above the bars that took its place. @param {View} view @returns {Shape[]} */
export function causeOutline(view) {
  const { frame, cause = NONE } = view.panel.outlines ?? {};
  if (!frame?.presence[cause]) return [];
  const style = { stroke: view.colours.muted, width: 1.5, dash: [4, 3], opacity: 0.8 };
  return [{ name: "Was here", boxes: [view.box(cause, frame)], legend: true, ...style }];
}
