// The key to the colours above the chart, and the legend of the marks below it.

import { clipped, font, textWidth } from "../draw/text.js";
import { colouringOf, toneNumbers } from "./colouring.js";

/** @import { Chart } from "./chart.js" */
/** @import { View } from "./view.js" */
/** @typedef {{text: string, swatch: (x: number, y: number) => Shape, target: Target, off?: boolean}} LegendEntry */

const ROW_PIXELS = 20;
const SWATCH_PIXELS = 26;
const GAP_PIXELS = 12;
const WIDEST_TEXT = 180;

/** Sets entries in rows from `left`, or from the chart's edge where that saves a row. @type {typeof inRows} */
function flowed(chart, entries, left, right, top, size) {
  const aligned = inRows(chart, entries, left, right, top, size);
  if (aligned.height <= ROW_PIXELS) return aligned;
  const wide = inRows(chart, entries, 0, right, top, size);
  return wide.height < aligned.height ? wide : aligned;
}

/** @param {Chart} chart @param {LegendEntry[]} entries @param {number} left @param {number} right @param {number} top @param {number} size */
function inRows({ shop }, entries, left, right, top, size) {
  const style = font(size, shop.theme.font);
  /** @type {Shape[]} */
  const shapes = [];
  let [x, y] = [left, top];
  for (const entry of entries) {
    const text = clipped(entry.text, style, WIDEST_TEXT);
    const width = SWATCH_PIXELS + textWidth(text, style) + GAP_PIXELS;
    if (x > left && x + width - GAP_PIXELS > right) [x, y] = [left, y + ROW_PIXELS];
    const [middle, opacity] = [y + ROW_PIXELS / 2, entry.off ? 0.35 : 1];
    const texts = [{ text, x: x + SWATCH_PIXELS, y: middle }];
    const boxes = [{ x, y, width, height: ROW_PIXELS }];
    shapes.push(
      {
        ...entry.swatch(x + SWATCH_PIXELS / 2 - 2, middle),
        name: "swatch",
        ...(entry.off && { opacity }),
      },
      { name: "legend", size, fill: shop.theme.colours.ink, align: "left", opacity, texts },
      { name: `legend ${text}`, boxes, target: () => entry.target },
    );
    x += width;
  }
  return { shapes, height: entries.length ? y + ROW_PIXELS - top : 0 };
}

/** @param {number} x @param {number} y */
function square(x, y) {
  return { x: x - 6, y: y - 6, width: 12, height: 12 };
}

/** Pointing at an entry shows its operations. @param {Chart} chart @param {number} left @param {number} right */
export function colourKey(chart, left, right) {
  const { options } = chart.panels[0];
  const { name, key, tones } = colouringOf({ chart, options, shop: chart.shop });
  const unwanted = name === "job" && (options.hide.includes("jobs") || options.by === "job");
  const names = unwanted || options.hide.includes("legend") ? [] : key;
  /** @param {number} tone */
  const focus = (tone) => {
    const toneNumber = toneNumbers(chart.views[chart.views.length - 1]);
    return [...chart.shop.jobOf.keys()].filter((v) => toneNumber(v) === tone);
  };
  const entries = names.map((text, tone) => ({
    text,
    /** @param {number} x @param {number} y */
    swatch: (x, y) => ({ name: text, fill: tones[tone].fill, boxes: [square(x, y)] }),
    target: { focus: () => focus(tone) },
  }));
  return flowed(chart, entries, left, right, 0, 12);
}

/** A small sample of a shape. @param {Shape} shape @param {number} x @param {number} y @returns {Shape} */
function sample(shape, x, y) {
  const style = { ...shape, target: undefined, opacity: 1, width: Math.min(shape.width ?? 0, 2.5) };
  if ("lines" in shape) return { ...style, lines: [[x - 10, y, x + 10, y]] };
  if ("symbols" in shape) {
    const { symbol = shape.symbol ?? "circle", fill } = shape.symbols[0] ?? {};
    return { ...style, symbols: [{ symbol, fill, x, y, size: symbol === "star" ? 10 : 11 }] };
  }
  return { ...style, boxes: [square(x, y)] };
}

/** A click on an entry hides or shows its group. @param {View} view @param {Shape[]} shapes @param {number} top */
export function legend(view, shapes, top) {
  const { chart } = view;
  const listed = view.shows("legend") ? shapes.filter((shape) => shape.legend) : [];
  const entries = [...new Map(listed.map((shape) => [shape.name, shape])).values()].map((shape) => {
    const group = shape.group ?? shape.name;
    const click = () => {
      if (!chart.hidden.delete(group)) chart.hidden.add(group);
      chart.redraw();
    };
    /** @param {number} x @param {number} y */
    const swatch = (x, y) => sample(shape, x, y);
    return { text: shape.name, swatch, target: { click }, off: chart.hidden.has(group) };
  });
  return flowed(chart, entries, view.left, view.right, top, 13);
}
