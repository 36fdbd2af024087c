// What the layers of one panel share in one frame: its scales, and the operations in view.

import { clamp } from "../dom.js";
import { orderingSaving } from "../model/ordering.js";
import { NONE } from "../model/shop.js";

/** @import { Block } from "../model/schedule.js" */
/** @import { Chart } from "./chart.js" */
/** @import { Frame } from "./frames.js" */

/** A function from a view to shapes. Layers are drawn by rising `depth`.
 * @typedef {{depth: number, draw: (view: View) => Shape[]}} Layer */

const TITLE_PIXELS = 8;

export class View {
  /**
   * @param {Chart} chart
   * @param {number} index the panel's
   * @param {{left: number, right: number, top: number}} place in pixels
   * @param {boolean[]} folded per lane
   */
  constructor(chart, index, { left, right, top }, folded) {
    this.chart = chart;
    this.index = index;
    this.panel = chart.panels[index];
    this.options = this.panel.options;
    this.schedule = this.panel.schedule;
    this.frame = this.panel.frame;
    this.shop = chart.shop;
    this.colours = chart.shop.theme.colours;
    this.left = left;
    this.right = right;
    this.top = top;
    this.shown = chart.viewport.shown;
    /** On average, where off time is folded. */
    this.pixelsPerTick = (right - left) / (this.shown[1] - this.shown[0]);
    const [first, last] = this.shown.map((ticks) => chart.timeScale.position(ticks));
    this.axis = { first, pixels: (right - left) / (last - first) };

    const { laneMargins, title, by } = this.options;
    const lanePixels = this.options.lanePixels * chart.surface.laneScale;
    this.laneNames = by === "machine" ? this.shop.machines : this.shop.jobs;
    this.folded = folded;
    const open = folded.filter((is) => !is).length;
    // Folded lanes hand their room to the others, but for any that already has plenty.
    this.lanePixels = clamp((lanePixels * folded.length) / open, lanePixels, 60);
    /** The top of each lane, and then the bottom of the last. */
    this.edges = [top + (title ? TITLE_PIXELS : 0) + laneMargins[0] * lanePixels];
    for (const [lane, is] of folded.entries()) {
      this.edges.push(this.edges[lane] + (is ? 0 : this.lanePixels));
    }
    this.bottom = this.edges[folded.length] + laneMargins[1] * lanePixels;
    this.barPixels = this.lanePixels * this.shop.theme.barHeight;
    this.fontSize = this.lanePixels >= 60 ? 14 : this.lanePixels >= 42 ? 12 : 10;
    /** Whether a lane has room for two rows on a bar, and for a word beneath it. */
    this.roomy = this.lanePixels >= 64;

    /** Those with a bar or a setup in the time window. @type {number[]} */
    this.operations = [];
    for (let v = 0; v < this.shop.size; v++) if (this.inView(v)) this.operations.push(v);
    // The bar that causes a change passes over the others.
    const cause = this.operations.indexOf(this.panel.motion?.cause ?? NONE);
    if (cause >= 0) this.operations.push(...this.operations.splice(cause, 1));
    /** Whether so many bars are in view that lines must be thin and labels left out. */
    this.crowded = this.operations.length > this.shop.theme.mostLabels;
    /** Whether slack and blocks may be told. An exercise hides them. */
    this.explains = this.schedule.path.length > 0 && (this.shows("path") || this.shows("blocks"));
  }

  /** @param {string} layer one of fjsst.plots.LAYERS */
  shows(layer) {
    return !this.options.hide.includes(layer);
  }

  /** @param {number} v */
  inView(v) {
    const { presence, setupStart, teardownEnd } = this.frame;
    return presence[v] > 0 && teardownEnd[v] >= this.shown[0] && setupStart[v] <= this.shown[1];
  }

  /** @param {number} ticks */
  x(ticks) {
    return this.left + (this.chart.timeScale.position(ticks) - this.axis.first) * this.axis.pixels;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.chart.timeScale.time(this.axis.first + (x - this.left) / this.axis.pixels);
  }

  /** A whole number is a lane's middle. @param {number} lane */
  y(lane) {
    const nearest = clamp(Math.round(lane), 0, this.folded.length - 1);
    const height = this.edges[nearest + 1] - this.edges[nearest];
    return this.edges[nearest] + (lane - nearest + 0.5) * height;
  }

  /** The nearest lane that is not folded. @param {number} y */
  laneAt(y) {
    const lane = this.folded.findLastIndex((is, at) => !is && this.edges[at] <= y);
    return lane < 0 ? this.folded.indexOf(false) : lane;
  }

  /** The whole of a lane. @param {number} lane @returns {BoxItem} */
  laneBox(lane) {
    const [y, width] = [this.edges[lane], this.right - this.left];
    return { x: this.left, y, width, height: this.edges[lane + 1] - y, id: lane };
  }

  /** From one time to another at the height of the bar of `v`. @param {number} v @param {number} start @param {number} end @returns {BoxItem} */
  span(v, start, end, frame = this.frame) {
    const height = this.barPixels * frame.presence[v];
    const y = this.y(frame.lane[v]) - height / 2;
    return {
      x: this.x(start),
      y,
      width: this.x(end) - this.x(start),
      height,
      id: v,
      fill: undefined,
    };
  }

  /** @param {number} v @param {Frame} frame */
  box(v, frame = this.frame) {
    return this.span(v, frame.start[v], frame.end[v], frame);
  }

  /** The part of a box that lies in the time window; its width is negative if none does. @param {BoxItem} box */
  visiblePart(box) {
    const x = Math.max(box.x, this.left);
    return { ...box, x, width: Math.min(box.x + box.width, this.right) - x };
  }

  /** What ordering a block would save, once that is known. @param {Block | undefined} block */
  saving(block) {
    const { chart, schedule } = this;
    if (!block || !this.shop.canTime || chart.description.live) return undefined;
    return chart.background.result(block, "saving", () => orderingSaving(schedule, block));
  }
}

/** @param {BoxItem} box */
export function centre({ x, y, width, height }) {
  return { x: x + width / 2, y: y + height / 2 };
}

/** @param {BoxItem} box @param {number} pixels on each side */
export function grown(box, pixels) {
  const { x, y, width, height } = box;
  return {
    ...box,
    x: x - pixels,
    y: y - pixels,
    width: width + 2 * pixels,
    height: height + 2 * pixels,
  };
}

/** One box for each run of boxes in a lane that lie at most `gap` apart. @param {BoxItem[]} boxes */
export function merged(boxes, gap = 0.01) {
  /** @type {BoxItem[]} */
  const runs = [];
  for (const box of boxes.toSorted((a, b) => a.y - b.y || a.x - b.x)) {
    const last = runs.at(-1);
    if (last?.y === box.y && box.x <= last.x + last.width + gap) {
      last.width = Math.max(last.width, box.x + box.width - last.x);
    } else runs.push({ ...box });
  }
  return runs;
}
