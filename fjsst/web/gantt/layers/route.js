// The route of the job under the pointer, from machine to machine.

import { centre } from "../view.js";

/** @import { View } from "../view.js" */

/** @param {View} view @returns {Shape[]} */
export function route(view) {
  const { chart, shop, colours, frame } = view;
  const operation = chart.hover?.operation;
  if (operation === undefined) return [];
  const steps = shop.routes[shop.jobOf[operation]].filter((v) => frame.presence[v]);
  const boxes = steps.map((v) => view.box(v));
  const lines = boxes.slice(1).map((to, at) => {
    const from = boxes[at];
    return [from.x + from.width, centre(from).y, to.x, centre(to).y];
  });
  const symbols = lines
    .map(([fromX, fromY, x, y]) => ({ x, y, across: x - fromX, down: y - fromY }))
    .filter(({ across, down }) => Math.hypot(across, down) > 10)
    .map(({ x, y, across, down }) => ({
      x,
      y,
      symbol: "arrow",
      size: 9,
      angle: Math.atan2(across, -down),
    }));
  return [
    { name: "route", lines, stroke: colours.accent, width: 1.8 },
    { name: "route arrows", symbols, fill: colours.accent },
    { name: "route bars", boxes, stroke: colours.accent, width: 1.2 },
    { name: "hovered", boxes: [view.box(operation)], stroke: colours.accent, width: 3 },
  ];
}
