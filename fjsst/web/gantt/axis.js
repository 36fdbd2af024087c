// The time axis and, once zoomed in, the overview strip in the place of its title.

import { font, textWidth } from "../draw/text.js";
import { merged } from "./view.js";

/** @import { Schedule } from "../model/schedule.js" */
/** @import { Tick } from "./ticks.js" */
/** @import { View } from "./view.js" */

const TICK_PIXELS = 4;
const LABEL_SIZE = 13;
const OVERHANG_PIXELS = 8; // by which a label may reach beyond the plot
const ROW_PIXELS = 15;
const STRIP_PIXELS = 22;

/** @param {Tick[]} ticks */
function onClock(ticks) {
  return ticks.some(({ text }) => text.includes("\n"));
}

/** @param {Tick[]} ticks */
function labelPixels(ticks) {
  return TICK_PIXELS + ROW_PIXELS * (onClock(ticks) ? 2 : 1) + 3;
}

/** @param {Tick[]} ticks */
export function axisPixels(ticks) {
  return labelPixels(ticks) + STRIP_PIXELS;
}

/** @param {View} view @param {Tick[]} ticks @param {number} y @returns {Shape[]} */
export function axisShapes(view, ticks, y) {
  const { left, right, colours, shop } = view;
  const marks = ticks.map(({ at }) => Math.floor(view.x(at)) + 0.5);
  const middle = y + (TICK_PIXELS + labelPixels(ticks)) / 2;
  const strip = {
    x: left,
    y: y + labelPixels(ticks),
    width: right - left,
    height: STRIP_PIXELS - 3,
  };
  const style = font(LABEL_SIZE, shop.theme.font);
  const texts = ticks.map(({ text }, at) => {
    const width = Math.max(...text.split("\n").map((row) => textWidth(row, style)));
    return { text, x: Math.min(marks[at], right + OVERHANG_PIXELS - width / 2), y: middle };
  });
  const zoomed = view.chart.viewport.window !== null;
  if (!zoomed && !onClock(ticks)) {
    const text = shop.unit ? `Time (${shop.unit})` : "Time";
    texts.push({ text, x: (left + right) / 2, y: strip.y + ROW_PIXELS / 2 });
  }
  const lines = [[left, y + 0.5, right, y + 0.5], ...marks.map((x) => [x, y, x, y + TICK_PIXELS])];
  return [
    { name: "axis", stroke: colours.grid, width: 1, lines },
    { name: "ticks", size: LABEL_SIZE, fill: colours.muted, texts },
    ...(zoomed ? overview(view, strip) : []),
  ];
}

/** The last strip drawn of each schedule. @type {WeakMap<Schedule, {key: string, shapes: Shape[]}>} */
const miniatures = new WeakMap();

/** @param {View} view @param {BoxItem} strip @returns {Shape[]} */
function overview({ chart, colours, schedule, panel, laneNames, shown, explains }, strip) {
  const [first, last] = chart.viewport.whole;
  /** @param {number} ticks */
  const x = (ticks) => strip.x + ((ticks - first) / (last - first)) * strip.width;
  const key = JSON.stringify([strip, first, last, panel.options.by, explains]);
  if (miniatures.get(schedule)?.key !== key) {
    const { start, end, setupStart, lane } = panel.frameOf(schedule);
    const rows = Math.min(laneNames.length, strip.height - 2);
    const height = (strip.height - 2) / rows;
    /** @param {number[]} operations @param {ArrayLike<number>} from */
    const runs = (operations, from) =>
      merged(
        operations.map((v) => ({
          x: x(from[v]),
          y: strip.y + 1 + Math.floor((lane[v] * rows) / laneNames.length) * height,
          width: x(end[v]) - x(from[v]),
          height: Math.max(height - 1, 1),
        })),
        1,
      );
    const all = runs(schedule.sequences.flat(), start);
    const path = runs(explains ? schedule.path : [], setupStart);
    const shapes = [
      { name: "overview bars", fill: colours.hatch, opacity: 0.45, boxes: all },
      { name: "overview path", fill: colours.ink, boxes: path },
    ];
    miniatures.set(schedule, { key, shapes });
  }
  const window = { ...strip, x: x(shown[0]), width: Math.max(x(shown[1]) - x(shown[0]), 3) };
  return [
    { name: "overview", stroke: colours.grid, width: 1, boxes: [strip], target: () => ({}) },
    ...(miniatures.get(schedule)?.shapes ?? []),
    { name: "overview tint", fill: colours.accent, opacity: 0.15, boxes: [window] },
    { name: "overview window", stroke: colours.accent, width: 2, boxes: [window] },
  ];
}
