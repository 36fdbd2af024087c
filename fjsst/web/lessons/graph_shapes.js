// The solution graph over a Gantt chart, any share of the way from bars to nodes.
// A machine's lane becomes its row of nodes, and each setup the weight of an arc.

import { clamp } from "../dom.js";
import { barColours } from "../gantt/colouring.js";
import { operationTip } from "../gantt/layers/bars.js";
import { centre } from "../gantt/view.js";
import { time } from "../gantt/words.js";

/** @import { View } from "../gantt/view.js" */
/**
 * See fjsst/plots/lessons/solution_graph.py.
 * @typedef {{source: number, target: number, kind: keyof typeof ARCS, ticks: number, critical: boolean}} GraphArc
 * @typedef {{nodes: {operation: number, column: number, label: string}[], arcs: GraphArc[]}} SolutionGraph
 * @typedef {{x: number, y: number}} Point
 */

const [SOURCE, SINK] = [-1, -2];
/** The name, the colour and the dashes. */
const ARCS = /** @type {const} */ ({
  job: ["Job arc", "hatch", [5, 3]],
  machine: ["Machine arc", "accent", []],
  omitted: ["Left out", "ink", [2, 4]],
});
const DIAMETER = { least: 24, most: 48, ofColumn: 0.76 };
const BENDS = [0, -30, 30, -45, 45, -60, 60]; // pixels that an arc may stray to avoid a node
const CURVE_POINTS = 40;
const VEILED_AT = 0.3; // the share by which the Gantt chart has faded

/** @param {number} from @param {number} to @param {number} share */
const mix = (from, to, share) => from + (to - from) * share;
/** @param {Point} a @param {Point} b */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @param {View} view @param {SolutionGraph} graph @param {number} share @returns {Shape[]} */
export function graphShapes(view, { nodes, arcs }, share) {
  const { left, right, top, edges, colours, frame } = view;
  const columns = Math.max(...nodes.map(({ column }) => column)) + 2;
  const columnPixels = (right - left) / columns;
  const room = Math.min(columnPixels * DIAMETER.ofColumn, view.lanePixels - 4);
  const diameter = clamp(room, DIAMETER.least, DIAMETER.most);
  const lanes = nodes.map(({ operation }) => frame.lane[operation]);
  const middle = (view.y(Math.min(...lanes)) + view.y(Math.max(...lanes))) / 2;

  /** Where each node ends up. @type {Map<number, Point>} */
  const homes = new Map([
    [SOURCE, { x: left + columnPixels / 2, y: middle }],
    [SINK, { x: right - columnPixels / 2, y: middle }],
  ]);
  const places = new Map(homes);
  const boxes = nodes.map(({ operation: v, column }) => {
    const bar = view.box(v);
    const home = { x: left + (column + 0.5) * columnPixels, y: centre(bar).y };
    const place = { x: mix(centre(bar).x, home.x, share), y: home.y };
    homes.set(v, home);
    places.set(v, place);
    // The bar shrinks until the growing disc hides it.
    const [width, height] = [bar.width, bar.height].map((side) => mix(side, diameter / 2, share));
    return { x: place.x - width / 2, y: place.y - height / 2, width, height, id: v };
  });

  const veil = { x: left, y: top, width: right - left, height: edges[edges.length - 1] - top };
  const curves = arcs.map((arc) => {
    const bend = leastBend(arc, homes, diameter / 2) * share;
    return curve(arc, places, bend);
  });
  const opacity = Math.min(share / VEILED_AT, 1);
  return [
    { name: "veil", boxes: [veil], fill: colours.paper, opacity, target: () => ({}) },
    ...arcShapes(view, arcs, curves, diameter / 2, share),
    ...nodeShapes(view, nodes, boxes, diameter, share),
    ...endShapes(view, homes, diameter, share),
  ];
}

/** From centre to centre. @param {GraphArc} arc @param {Map<number, Point>} places @param {number} bend */
function curve({ source, target }, places, bend) {
  const [from, to] = /** @type {Point[]} */ ([places.get(source), places.get(target)]);
  const length = distance(from, to) || 1;
  return Array.from({ length: CURVE_POINTS + 1 }, (_, at) => {
    const t = at / CURVE_POINTS;
    const aside = (4 * t * (1 - t) * bend) / length;
    return {
      x: mix(from.x, to.x, t) - aside * (to.y - from.y),
      y: mix(from.y, to.y, t) + aside * (to.x - from.x),
    };
  });
}

/** As little as keeps the arc clear of other nodes. @param {GraphArc} arc @param {Map<number, Point>} homes @param {number} radius */
function leastBend(arc, homes, radius) {
  const others = [...homes].filter(([v]) => v !== arc.source && v !== arc.target);
  /** @param {number} bend */
  const isClear = (bend) =>
    curve(arc, homes, bend).every((at) => others.every(([, p]) => distance(at, p) > radius + 4));
  return BENDS.find(isClear) ?? BENDS[1];
}

/** @param {View} view @param {GraphArc[]} arcs @param {Point[][]} curves @param {number} radius @param {number} share @returns {Shape[]} */
function arcShapes({ colours, shop }, arcs, curves, radius, share) {
  const all = arcs.map((arc, at) => ({ ...arc, points: curves[at] }));
  /** @param {typeof all} some */
  const linesOf = (some) => some.map(({ points }) => points.flatMap(({ x, y }) => [x, y]));
  /** Weightless arcs from s and to c would crowd out the rest. @param {GraphArc} arc */
  const faint = (arc) => Math.min(arc.source, arc.target) < 0 && !arc.ticks && !arc.critical;
  const band = { stroke: colours.ink, width: 11, opacity: 0.22 * share };
  const kinds = Object.entries(ARCS).flatMap(([kind, [name, tone, dash]]) => {
    const ofKind = all.filter((arc) => arc.kind === kind);
    const strong = ofKind.filter((arc) => !faint(arc));
    const fill = colours[tone];
    const style = { stroke: fill, width: 1.5, dash: [...dash], opacity: share };
    const symbols = strong.map(({ points }) => arrowHead(points, radius));
    const texts = strong
      .filter((arc) => arc.ticks)
      .map(({ points, ticks }) => {
        const { x, y } = points[CURVE_POINTS / 2];
        return { x, y: y - 0.8 * radius - 4, text: time(shop, ticks) };
      });
    return [
      { name: `faint ${name}`, lines: linesOf(ofKind.filter(faint)), ...style, opacity: share / 5 },
      { name, lines: linesOf(strong), ...style },
      { name: `${name} heads`, symbols, fill, opacity: share },
      { name: "weights", texts, size: 14, bold: true, fill, opacity: share },
    ];
  });
  const longest = linesOf(all.filter((arc) => arc.critical));
  return [{ name: "longest path", lines: longest, ...band }, ...kinds];
}

/** On the rim of the node that a curve ends in. @param {Point[]} points @param {number} radius @returns {SymbolItem} */
function arrowHead(points, radius) {
  const end = points[points.length - 1];
  const outside = points.findLast((point) => distance(point, end) > radius) ?? points[0];
  const reach = radius / (distance(outside, end) || 1);
  const angle = Math.atan2(end.x - outside.x, outside.y - end.y);
  const [x, y] = [mix(end.x, outside.x, reach), mix(end.y, outside.y, reach)];
  return { x, y, angle, symbol: "arrow", size: 9 };
}

/** @param {View} view @param {SolutionGraph["nodes"]} nodes @param {(BoxItem & {id: number})[]} boxes @param {number} diameter @param {number} share @returns {Shape[]} */
function nodeShapes(view, nodes, boxes, diameter, share) {
  const { colours, schedule, shop, options, chart } = view;
  const colourOf = barColours(view);
  const bars = boxes.map((box) => ({ ...box, fill: colourOf(box.id).fill }));
  const disc = { symbol: "circle", size: diameter * share };
  const symbols = bars.map((bar) => ({ ...centre(bar), ...disc, id: bar.id, fill: bar.fill }));
  /** @param {string} name @param {(number | null)[]} some @param {string} stroke @param {number} width */
  const rings = (name, some, stroke, width) => ({
    name,
    symbols: symbols
      .filter(({ id }) => some.includes(id))
      .map((at) => ({ ...at, fill: undefined })),
    stroke,
    width,
    opacity: share ** 4,
  });
  const texts = symbols.map(({ x, y, id }, at) => {
    const text = `${nodes[at].label}\n${time(shop, schedule.duration(id))}`;
    return { x, y, text, fill: colourOf(id).text };
  });
  /** @param {number} v @returns {Target} */
  const target = (v) => ({ operation: v, tip: () => operationTip(view, v) });
  return [
    { name: "shrinking bars", boxes: bars, target },
    { name: "nodes", symbols, target },
    rings("critical nodes", schedule.path, colours.ink, 2.5),
    rings("selected node", options.selected, colours.bad, 4),
    rings("node at the keys", [chart.selection], colours.accent, 3),
    { name: "node labels", texts, size: diameter < 40 ? 11 : 13 },
  ];
}

/** @param {View} view @param {Map<number, Point>} homes @param {number} diameter @param {number} share @returns {Shape[]} */
function endShapes({ colours }, homes, diameter, share) {
  const texts = [SOURCE, SINK].map((v) => ({
    .../** @type {Point} */ (homes.get(v)),
    text: v === SOURCE ? "s" : "c",
  }));
  const symbols = texts.map(({ x, y }) => ({ x, y, symbol: "circle", size: 0.85 * diameter }));
  return [
    { name: "s and c", symbols, fill: colours.ink, opacity: share },
    { name: "s and c labels", texts, size: 17, bold: true, fill: colours.paper, opacity: share },
  ];
}
