// Whatever Python drew over the chart: arrows, frames, rulers and badges.

import { font, textWidth } from "../../draw/text.js";
import { centre } from "../view.js";

/** @import { View } from "../view.js" */

/** They belong to the schedule as described, so a preview hides them. @param {View} view @returns {Shape[]} */
export function marks(view) {
  const { panel } = view;
  if (panel.schedule !== panel.described) return [];
  return view.options.marks.flatMap((mark) =>
    markShapes(view, mark).map((shape, at) => ({
      ...shape,
      name: at ? `${mark.name} ${shape.name}` : mark.name,
      group: mark.group,
      legend: mark.legend && at === 0,
      opacity: mark.opacity * panel.settled,
    })),
  );
}

/** @param {View} view @param {Mark} mark @returns {Target | null} @param {number} at */
function pointTarget({ chart, index }, { name, tips, data }, at) {
  if (!tips) return null;
  const event = { type: "click", data: data?.[at], trace: name, panel: index };
  const clickable = data && chart.listens("click");
  return { tip: () => tips[at], click: clickable ? () => chart.host.send(event) : undefined };
}

/** @param {View} view @param {Mark} mark @returns {Shape[]} */
function markShapes(view, mark) {
  const { bar, line, marker, text } = mark;
  const { scale } = view.shop;
  // A point without a place separates two lines.
  const points = mark.x.map((x, id) => {
    const y = mark.y[id];
    return x === null || y === null ? null : { x: view.x(x * scale), y: view.y(y), id };
  });
  let placed = points.filter((point) => point !== null);
  /** @param {number} at */
  const target = (at) => pointTarget(view, mark, at);
  /** @type {Shape[]} */
  const shapes = [];
  if (line) {
    /** @type {number[][]} */
    const lines = [[]];
    for (const point of points) {
      if (point) lines[lines.length - 1].push(point.x, point.y);
      else lines.push([]);
    }
    shapes.push({ name: "lines", lines, stroke: line.colour, width: line.width, dash: line.dash });
  }
  if (bar && marker) {
    const height = bar.height * view.lanePixels;
    const boxes = placed.map(({ x, y, id }) => ({
      x: view.x(bar.base[id] * scale),
      y: y - height / 2,
      width: x - view.x(0),
      height,
      id,
      fill: marker.fill[id],
    }));
    shapes.push({
      name: "bars",
      boxes,
      fill: marker.fill[0],
      stroke: marker.stroke,
      width: marker.width,
      target,
    });
    placed = boxes
      .filter(({ id, width }) => text && widthOf(view, text, id) < width - 4)
      .map((box) => ({ ...centre(box), id: box.id }));
  } else if (marker) {
    const symbols = placed.map(({ x, y, id }) => {
      const [symbol, from] = [marker.symbol[id], points[id - 1]];
      const angle = symbol === "arrow" && from ? Math.atan2(x - from.x, from.y - y) : 0;
      return { x, y, id, symbol, angle, size: marker.size[id], fill: marker.fill[id] };
    });
    shapes.push({
      name: "markers",
      symbols,
      symbol: marker.symbol[0],
      fill: marker.fill[0],
      stroke: marker.stroke,
      width: marker.width,
      target,
    });
  }
  return text ? [...shapes, ...textShapes(view, text, placed)] : shapes;
}

/** @param {View} view @param {NonNullable<Mark["text"]>} text @param {number} at */
function widthOf({ shop }, { texts, size, bold }, at) {
  return textWidth(texts[at], font(size, shop.theme.font, bold));
}

/** @param {View} view @param {NonNullable<Mark["text"]>} text @param {{x: number, y: number, id: number}[]} points @returns {Shape[]} */
function textShapes(view, text, points) {
  const { size, bold, position, background } = text;
  const across = Number(position.includes("right")) - Number(position.includes("left"));
  const down = Number(position.includes("bottom")) - Number(position.includes("top"));
  const boxes = points.map(({ x, y, id }) => {
    const [width, height] = [widthOf(view, text, id) + 6, size + 4];
    return {
      x: x + ((across - 1) * width) / 2 + 6 * across,
      y: y + ((down - 1) * height) / 2,
      width,
      height,
      id,
    };
  });
  const texts = boxes.map((box) => ({
    ...centre(box),
    text: text.texts[box.id],
    fill: text.colour[box.id],
  }));
  const tags = background ? [{ name: "tags", boxes, fill: background }] : [];
  return [...tags, { name: "texts", texts, size, bold }];
}
