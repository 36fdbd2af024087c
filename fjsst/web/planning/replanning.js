// Planning again by hand: dragging the line of the time now, and dragging over a lane to mark its
// machine down. The browser's half of fjsst/ui/pages/what_if/plan_again.py.

import { clamp } from "../dom.js";
import { nowTag } from "../gantt/layers/frozen.js";
import { DEPTH } from "../gantt/layers/index.js";
import { across } from "../gantt/layers/working_time.js";
import { centre } from "../gantt/view.js";
import { moment } from "../gantt/words.js";

/** @import { Chart, Feature } from "../gantt/chart.js" */
/** @import { Gesture, Point } from "../gantt/gestures.js" */
/** @import { Layer, View } from "../gantt/view.js" */

const GRIP_PIXELS = 12;
const ROUND_MINUTES = [1, 5, 15, 30, 60];
const SNAP_PIXELS = 1.5; // a drag gives round times at least this far apart
const HINT = "Drag the blue line to set now, or along a lane to mark its machine down";

/** The round time nearest to a pixel, in ticks. @param {View} view @param {number} x */
function roundTimeAt(view, x) {
  const { unitSeconds, scale } = view.shop;
  const least = SNAP_PIXELS / view.pixelsPerTick;
  const onClock = unitSeconds
    ? ROUND_MINUTES.map((count) => (count * 60 * scale) / unitSeconds)
    : [];
  const wanted = onClock.find((ticks) => ticks >= least) ?? onClock.at(-1);
  const step = Math.max(Math.round(wanted ?? 10 ** Math.floor(Math.log10(least))), 1);
  return Math.max(Math.round(view.timeAt(clamp(x, view.left, view.right)) / step) * step, 0);
}

/** @param {Chart} chart @returns {Feature} */
export default function replanning(chart) {
  const { shop } = chart;
  /** @type {{machine: number, interval: number[]} | null} */
  let marked = null;

  /** @type {Layer} */
  const layer = {
    depth: DEPTH.pointer,
    draw(view) {
      const { colours, top, bottom } = view;
      const x = view.x(chart.now ?? 0) - GRIP_PIXELS / 2;
      const boxes = [{ x, y: top, width: GRIP_PIXELS, height: bottom - top }, nowTag(view)];
      const tip = () => ["Drag to set now", "What starts before it is frozen"];
      /** @type {Shape[]} */
      const shapes = [{ name: "now grip", boxes, target: () => ({ tip, cursor: "ew-resize" }) }];
      if (!marked) return shapes;
      const box = across(view, view.laneBox(marked.machine), marked.interval);
      const text = `Down ${marked.interval.map((ticks) => moment(shop, ticks)).join(" to ")}`;
      const texts = [{ text, x: centre(box).x, y: box.y + 6 }];
      return [
        { name: "marked down", boxes: [box], fill: colours.warning, opacity: 0.45 },
        { name: "marked times", texts, size: 12, bold: true, fill: colours.ink },
      ];
    },
  };

  /** Back to what the host has said, unless it has yet to answer. */
  function reset() {
    if (chart.pointer.gesture || chart.host.unanswered().some(({ type }) => type !== "window"))
      return;
    [chart.now, marked] = [shop.now, null];
    chart.redraw();
  }

  /** @returns {Gesture} */
  function settingNow() {
    return {
      cursor: "ew-resize",
      move({ x }) {
        chart.now = roundTimeAt(chart.views[0], x);
        chart.redraw();
      },
      end: () => chart.host.send({ type: "now", time: (chart.now ?? 0) / shop.scale }),
      cancel: reset,
    };
  }

  /** @param {Point} from @returns {Gesture} */
  function markingDown(from) {
    const machine = chart.views[0].laneAt(from.y);
    return {
      cursor: "col-resize",
      move({ x }) {
        const ends = [from.x, x].map((end) => roundTimeAt(chart.views[0], end));
        marked = { machine, interval: ends.sort((a, b) => a - b) };
        chart.redraw();
      },
      end() {
        const [start, end] = (marked?.interval ?? []).map((ticks) => ticks / shop.scale);
        if (start < end) chart.host.send({ type: "down", machine, start, end });
        else reset();
      },
      cancel: reset,
    };
  }

  chart.now = shop.now;
  chart.layers.push(layer);
  chart.featureGesture = (at, hit) => {
    if (hit?.name === "now grip") return settingNow();
    return at.y >= chart.views[0].edges[0] ? markingDown(at) : null;
  };
  return {
    update() {
      chart.toolbar.hint.textContent = HINT;
      reset();
    },
    remove() {
      chart.now = chart.featureGesture = null;
      chart.layers = chart.layers.filter((other) => other !== layer);
    },
  };
}
