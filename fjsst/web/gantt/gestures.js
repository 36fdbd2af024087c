// What a press that has begun to move does until it ends.

import { clamp } from "../dom.js";
import { DEPTH } from "./layers/index.js";

/** @import { Chart } from "./chart.js" */
/** @import { Layer } from "./view.js" */
/** @typedef {{x: number, y: number}} Point */
/** `step` is called before every frame.
 * @typedef {{cursor: string, move(to: Point): void, end?(): void, cancel?(): void, step?(): void}} Gesture */

const EDGE_PIXELS = 24; // a bar carried this near an edge pans or scrolls the chart
const EDGE_SPEED = 0.35; // pixels a frame, for each pixel into that zone
const NARROWEST_BRUSH = 8;

/** Carries a bar. @param {Chart} chart @param {number} operation @param {Point} from @returns {Gesture} */
export function carry(chart, operation, from) {
  const box = chart.views[0].box(operation);
  const grip = box.width ? clamp((from.x - box.x) / box.width, 0, 1) : 0.5;
  chart.editor?.pickUp(operation, { ...from, grip });
  let at = from;
  /** How far a coordinate is into the zone at either edge. @param {number} value @param {number} low @param {number} length */
  const beyond = (value, low, length) =>
    EDGE_SPEED *
    clamp(value - clamp(value, low + EDGE_PIXELS, low + length - EDGE_PIXELS), -60, 60);
  return {
    cursor: "grabbing",
    move(to) {
      at = to;
      chart.editor?.carryTo(to.x, to.y);
    },
    step() {
      if (!chart.composition) return;
      const { plot, views, overflow } = chart.composition;
      const across = chart.viewport.window ? beyond(at.x, plot.x, plot.width) : 0;
      const down = overflow ? beyond(at.y, plot.y, plot.height) : 0;
      if (across) chart.viewport.pan(across / views[0].pixelsPerTick);
      if (down) chart.surface.scroller.scrollTop += down;
      if (across || down) this.move(at);
    },
    end: () => chart.editor?.drop(),
    cancel: () => chart.editor?.cancel(),
  };
}

/** Zooms to the stretch that is dragged over. @param {Chart} chart @param {Point} from @returns {Gesture} */
export function brush(chart, from) {
  let [left, right] = [from.x, from.x];
  /** @type {Layer} */
  const layer = {
    depth: DEPTH.pointer,
    draw: ({ top, bottom, colours }) => {
      const boxes = [{ x: left, y: top, width: right - left, height: bottom - top }];
      return [{ name: "brush", boxes, fill: colours.accent, opacity: 0.18 }];
    },
  };
  chart.layers.push(layer);
  const cancel = () => {
    chart.layers = chart.layers.filter((other) => other !== layer);
    chart.redraw();
  };
  return {
    cursor: "ew-resize",
    move({ x }) {
      [left, right] = [Math.min(from.x, x), Math.max(from.x, x)];
      chart.redraw();
    },
    end() {
      cancel();
      const [view] = chart.views;
      const [start, end] = [left, right].map((x) => view.timeAt(clamp(x, view.left, view.right)));
      if (right - left >= NARROWEST_BRUSH) chart.viewport.zoomTo([start, end]);
    },
    cancel,
  };
}

/** Pulls the time window along. @param {Chart} chart @param {Point} from @returns {Gesture} */
export function pan(chart, from) {
  let last = from.x;
  return {
    cursor: "grabbing",
    move({ x }) {
      chart.viewport.pan((last - x) / chart.views[0].pixelsPerTick);
      last = x;
    },
  };
}

/** Centres the time window on the pointer in the overview strip. @param {Chart} chart @returns {Gesture} */
export function scrub({ viewport, views: [{ left, right }] }) {
  return {
    cursor: "grabbing",
    move({ x }) {
      const [[first, last], [start, end]] = [viewport.whole, viewport.target];
      viewport.pan(first + ((x - left) / (right - left)) * (last - first) - (start + end) / 2);
    },
  };
}

/** Keeps the time between two fingers between them. @param {Chart} chart @param {() => Point[]} fingers @returns {Gesture} */
export function pinch({ viewport, views: [view] }, fingers) {
  const measure = () => {
    const [a, b = a] = fingers();
    return { middle: (a.x + b.x) / 2, spread: Math.max(Math.hypot(a.x - b.x, a.y - b.y), 10) };
  };
  const first = measure();
  const time = view.timeAt(first.middle);
  return {
    cursor: "grabbing",
    move() {
      const { middle, spread } = measure();
      const ticksPerPixel = first.spread / spread / view.pixelsPerTick;
      const start = time - (middle - view.left) * ticksPerPixel;
      viewport.zoomTo([start, start + (view.right - view.left) * ticksPerPixel], false);
    },
  };
}
