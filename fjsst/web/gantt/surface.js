// The canvas, the box that scrolls its lanes, and the loop that paints a frame when one is due.

import { element, isDark } from "../dom.js";
import { paint } from "../draw/canvas.js";
import { compose } from "./picture.js";
import { Tooltip } from "./tooltip.js";

/** @import { Chart } from "./chart.js" */
/** @import { Composition } from "./picture.js" */

// The height that lanes get where they scroll: the larger of these.
const ROOM = { pixels: 480, shareOfWindow: 0.68 };
// To keep the time axis in the window: the least height of a lane and of all, and the axis's own.
const FIT = { lanePixels: 26, pixels: 300, axisPixels: 48 };
const PRINT = { pixels: 900, density: 3 };

export class Surface {
  /** @type {Composition | null} */
  composition = null;
  /** Below 1 where the lanes are made lower to fit the window. */
  laneScale = 1;
  #fitted = false;
  #frame = 0;
  #timer = 0;
  #ended = new AbortController();

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.scroller = element("div", chart.root, {
      className: "fjsst-surface",
      tabIndex: 0,
      role: "application",
      ariaRoleDescription: "Gantt chart",
    });
    this.canvas = element("canvas", this.scroller, { ariaHidden: "true" });
    this.spacer = element("div", this.scroller);
    this.tooltip = new Tooltip(chart);
    this.dark = isDark(chart.root);
    const { signal } = this.#ended;
    this.scroller.addEventListener("scroll", () => this.request());
    document.fonts.addEventListener("loadingdone", () => this.request(), { signal });
    // A change of theme sends no description, but it does start this element's colour transition.
    chart.root.addEventListener("transitionend", () => {
      this.dark = isDark(chart.root);
      this.request();
    });
    addEventListener("resize", () => this.request(), { signal });
    addEventListener("beforeprint", () => this.#print(), { signal });
    this.observer = new ResizeObserver(() => this.request());
    this.observer.observe(chart.root);
  }

  /** @returns {Palette} */
  get palette() {
    const { colours, dark, font } = this.chart.shop.theme;
    /** @type {Palette["colour"]} */
    const colour = this.dark ? (light) => dark[light] ?? light : (light) => light;
    return { paper: colours.paper, hatch: colours.hatch, font, colour };
  }

  request() {
    if (this.#frame || this.#ended.signal.aborted) return;
    this.chart.root.toggleAttribute("data-drawing", true);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  /** @param {number} milliseconds */
  requestAfter(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.request(), milliseconds);
  }

  #draw() {
    const { chart, scroller } = this;
    const moving = [chart.viewport, ...chart.panels];
    const width = scroller.clientWidth;
    this.#frame = 0;
    chart.background.beginFrame();
    if (width) {
      chart.pointer.beforeFrame();
      for (const part of moving) part.advance(performance.now());
      const room = Math.max(ROOM.pixels, ROOM.shareOfWindow * innerHeight);
      this.composition ??= compose(chart, width, room, 0);
      const fitted = Math.min(room, this.#fitWindow(this.composition));
      this.composition = compose(chart, width, fitted, scroller.scrollTop);
      this.#resize(this.composition);
      paint(this.canvas, this.composition, this.palette, devicePixelRatio);
      chart.pointer.afterFrame();
      chart.toolbar.afterFrame();
      this.tooltip.update();
      if (moving.some((part) => part.motion)) this.request();
    }
    chart.root.toggleAttribute("data-drawing", this.#frame > 0 || chart.background.busy);
  }

  /**
   * Where the page sets `--fit-window`, scales the lanes so that the time axis needs no scrolling.
   * @param {Composition} composition the last one
   * @returns {number} the pixels that the lanes may take
   */
  #fitWindow({ plot, views }) {
    this.laneScale = 1;
    if (!getComputedStyle(this.scroller).getPropertyValue("--fit-window")) return Infinity;
    let top = this.scroller.getBoundingClientRect().top;
    for (let box = this.scroller.parentElement; box; box = box.parentElement) {
      top += box.scrollTop;
      // What arrives above the chart after it was drawn moves it, and makes a box around it grow.
      if (!this.#fitted) this.observer.observe(box);
    }
    this.#fitted = true;
    const room = Math.floor(innerHeight - top - plot.y - FIT.axisPixels);
    if (room < FIT.pixels) return Infinity;
    const { lanePixels, laneMargins } = this.chart.panels[0].options;
    const lanes = views[0].edges.length - 1 + laneMargins[0] + laneMargins[1];
    this.laneScale = Math.min(Math.max(room / lanes, FIT.lanePixels) / lanePixels, 1);
    return room;
  }

  /** The canvas stays in place while the spacer beneath it gives the box something to scroll.
   * @param {Composition} composition */
  #resize({ width, height, overflow }) {
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    this.scroller.style.height = `${height}px`;
    this.scroller.style.overflowY = overflow ? "scroll" : "hidden";
    this.spacer.style.height = `${overflow}px`;
    if (this.scroller.clientWidth !== width) this.request(); // a scroll bar came or went
  }

  /** A pointer's place on the canvas. @param {{clientX: number, clientY: number}} event */
  at({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** @param {number} lane of the first panel */
  revealLane(lane) {
    if (!this.composition?.overflow) return;
    const { plot, views } = this.composition;
    const { y, height } = views[0].laneBox(lane);
    const beyond = y + 2 * height - (plot.y + plot.height);
    this.scroller.scrollTop += Math.min(Math.max(beyond, 0), y - height - plot.y);
  }

  /** Paper gets a picture of its own: as wide as the page, with all lanes, in light colours. */
  #print() {
    const canvas = element("canvas", this.chart.root, { className: "fjsst-printed" });
    const palette = { ...this.palette, colour: (/** @type {string} */ light) => light };
    paint(canvas, compose(this.chart, PRINT.pixels, Infinity, 0), palette, PRINT.density);
    addEventListener("afterprint", () => canvas.remove(), { once: true });
  }

  release() {
    this.#ended.abort();
    this.observer.disconnect();
    cancelAnimationFrame(this.#frame);
  }
}
