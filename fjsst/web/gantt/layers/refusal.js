// Why a place is refused: numbered arrows round the cycle, and a cross at the place.
// What holds already points forward in time. The one arrow that the move adds points back.

import { centre } from "../view.js";
import { gapTime } from "./places.js";

/** @import { View } from "../view.js" */

const CURVE_POINTS = 21;

/**
 * From one box to another, leaving and arriving upright. Within a lane it hangs below.
 * @param {View} view @param {BoxItem} from @param {BoxItem} to @param {boolean} above whether it arches over both
 */
function curve({ lanePixels }, from, to, above) {
  const [a, b] = [centre(from).x, centre(to).x];
  const sag = Math.min(14 + Math.abs(b - a) * 0.06, Math.max(0.4 * lanePixels, 22));
  const [fromBottom, toBottom] = [from.y + from.height, to.y + to.height];
  const [leave, arrive] = above
    ? [from.y, to.y]
    : [to.y < from.y ? from.y : fromBottom, to.y > from.y ? to.y : toBottom];
  const level = from.y === to.y ? leave + sag : (leave + arrive) / 2;
  const turn = above ? Math.min(from.y, to.y) - sag : level;
  return Array.from({ length: CURVE_POINTS }, (_, at) => {
    const [t, s] = [at / (CURVE_POINTS - 1), 1 - at / (CURVE_POINTS - 1)];
    const x = a + (b - a) * t * t * (3 * s + t);
    return { x, y: leave * s ** 3 + turn * 3 * s * t + arrive * t ** 3 };
  });
}

/** @param {string} name @param {{x: number, y: number}[][]} curves @param {string} colour @param {number[]} dash @returns {Shape[]} */
function arrows(name, curves, colour, dash) {
  const lines = curves.map((points) => points.flatMap(({ x, y }) => [x, y]));
  const symbols = curves.map((points) => {
    const [from, , tip] = points.slice(-3);
    return { ...tip, symbol: "arrow", size: 13, angle: Math.atan2(tip.x - from.x, from.y - tip.y) };
  });
  return [
    { name, lines, stroke: colour, width: 2.5, dash, legend: true },
    { name: `${name} heads`, symbols, fill: colour, group: name },
  ];
}

/** @param {View} view @returns {Shape[]} */
export function refusal(view) {
  const { editor } = view.chart;
  if (!editor?.refusal) return [];
  const { kind, operations, place } = editor.refusal;
  const { bad, ink, paper } = view.colours;
  const at = { x: view.x(gapTime(editor.schedule, place)), y: view.y(place.machine) };
  const symbols = [{ ...at, symbol: "x", size: 16 }];
  const cross = {
    name: "Refused place",
    symbols,
    fill: bad,
    stroke: paper,
    width: 1,
    legend: true,
  };
  if (kind !== "cycle") return [cross];
  const boxes = operations.map((v) => view.box(v));
  const hops = boxes.map((from, hop) => [from, boxes[(hop + 1) % boxes.length]]);
  const backward = hops.map(([from, to]) => centre(from).x - centre(to).x);
  const added = backward.indexOf(Math.max(...backward));
  const curves = hops.map(([from, to], hop) => curve(view, from, to, hop === added));
  const middles = curves.map((points) => points[CURVE_POINTS >> 1]);
  const badges = middles.map((point, hop) => ({
    ...point,
    symbol: "square",
    size: 18,
    fill: hop === added ? bad : ink,
  }));
  const texts = middles.map((point, hop) => ({ ...point, text: String(hop + 1) }));
  return [
    cross,
    ...arrows("Comes before", curves.toSpliced(added, 1), ink, []),
    ...arrows("Would come before", [curves[added]], bad, [8, 4]),
    { name: "cycle badges", symbols: badges },
    { name: "cycle numbers", texts, size: 13, bold: true, fill: paper },
  ];
}
