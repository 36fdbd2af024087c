// Any Plotly figure, redrawn in place and in the visitor's theme.

import { button, element, isDark } from "../dom.js";
import { saveButtons } from "../saving/dialog.js";
import { plotlySvg } from "../saving/plotly_figure.js";
import { loadPlotly } from "./plotly_loader.js";

/**
 * @typedef {object} FigureData
 * @property {string} figure as JSON
 * @property {string} dark the dark twin of each colour, as JSON
 * @property {string} library the address of plotly.js
 * @property {string} name
 * @property {string} file
 * @property {string} subject the zoom is kept while this stays the same
 * @property {number} height
 * @property {number} leastWidth
 * @property {boolean} tools
 * @property {boolean} clickable
 */

const NARROW_PIXELS = 560;
const LEGEND_ROW_PIXELS = 30;
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "autosize" };

export class FigureView {
  /** @type {unknown[] | null} */
  #drawn = null;
  #queue = Promise.resolve();
  #pending = 0;
  #legendOverflow = 0;
  #ended = new AbortController();

  /** @param {Element} parent @param {Host} host */
  constructor(parent, host) {
    this.host = host;
    this.data = /** @type {FigureData} */ ({});
    this.root = element("div", parent, { className: "fjsst-chart fjsst-figure" });
    /** Plotly adds its own properties to this element. @type {any} */
    this.plot = element("div", this.root, { role: "img" });
    this.tools = element("div", this.root, { className: "fjsst-tools" });
    this.hint = element("span", this.tools, { className: "fjsst-hint" });
    this.reset = button(this.tools, "Zoom out", "Show the whole chart", () => this.#zoomOut());
    this.reset.hidden = true;
    saveButtons(this.tools, this.root, {
      draw: (page) => plotlySvg(this.data.figure, this.plot.layout, page),
      file: () => this.data.file,
    });
    // A change of theme reruns no script, but it does start this element's colour transition.
    this.root.addEventListener("transitionend", () => this.#schedule());
    addEventListener("beforeprint", () => this.#print(), { signal: this.#ended.signal });
    this.observer = new ResizeObserver(() => this.#schedule());
    this.observer.observe(this.root);
  }

  /** @param {FigureData} data */
  update(data) {
    this.data = data;
    this.plot.style.minHeight = `${data.height}px`;
    this.plot.ariaLabel = data.name;
    this.tools.hidden = !data.tools;
    this.root.classList.toggle("clickable", data.clickable);
    this.#schedule();
  }

  #schedule() {
    this.root.dataset.drawing = String(++this.#pending);
    this.#queue = this.#queue
      .then(() => this.#draw())
      .catch((error) => {
        this.hint.textContent = error.message;
        console.error(error);
      })
      .finally(() => {
        if (--this.#pending === 0) delete this.root.dataset.drawing;
      });
  }

  async #draw() {
    const Plotly = await loadPlotly(this.data.library);
    const { data, root, plot } = this;
    if (!root.clientWidth) return;
    const width = Math.max(root.clientWidth, data.leastWidth);
    root.classList.toggle("wide", width > root.clientWidth);
    const dark = isDark(root);
    const wanted = [data.figure, dark, width, data.subject];
    if (this.#drawn?.every((part, at) => part === wanted[at])) return;

    const twins = new Map(Object.entries(dark ? JSON.parse(data.dark) : {}));
    const figure = JSON.parse(data.figure, (_, value) => twins.get(value) ?? value);
    const touch = width < NARROW_PIXELS && matchMedia("(pointer: coarse)").matches;
    const layout = {
      uirevision: data.subject,
      ...figure.layout,
      ...(touch && { dragmode: false }), // or a finger on the chart could not scroll the page
      width,
      height: data.height + this.#legendOverflow,
    };
    await Plotly.react(plot, { data: figure.data, layout, config: CONFIG });
    await this.#dropStaleMargins();
    await this.#growForLegend();
    if (!this.#drawn) this.#listen();
    this.#drawn = wanted;
    this.hint.textContent = touch ? "" : "Drag to zoom, double-click to zoom out";
  }

  /** Plotly.react keeps the margin that a legend asked for, even when the legend is gone. */
  async #dropStaleMargins() {
    const margins = this.plot._fullLayout._reservedMargin ?? {};
    const stale = Object.keys(margins).filter(
      (name) => name.startsWith("legend") && !this.plot.querySelector(`.${name}`),
    );
    for (const name of stale) delete margins[name];
    if (stale.length) await window.Plotly.redraw(this.plot);
  }

  /** A legend that wraps would take its room from the plot; the chart grows by that much instead. */
  async #growForLegend() {
    if (this.plot.layout.legend?.orientation !== "h") return;
    const overflow = [...this.plot.querySelectorAll(".infolayer > [class^=legend] > .bg")]
      .map((box) => Math.max(box.getAttribute("height") - LEGEND_ROW_PIXELS, 0))
      .reduce((sum, each) => sum + each, 0);
    if (Math.abs(overflow - this.#legendOverflow) < 4) return;
    this.#legendOverflow = overflow;
    await window.Plotly.relayout(this.plot, { height: this.data.height + overflow });
  }

  #listen() {
    const { plot, root } = this;
    /** @param {{points: any[]}} event */
    const pointed = ({ points }) => points.find((point) => (point.customdata ?? null) !== null);
    /** @param {string} type @param {(event: any) => void} listener */
    const on = (type, listener) => plot.on(`plotly_${type}`, listener);
    on("hover", (event) => root.classList.toggle("over", Boolean(pointed(event))));
    on("unhover", () => root.classList.remove("over"));
    on("click", (event) => {
      const point = pointed(event);
      if (!point || !this.data.clickable) return;
      this.host.send({
        type: "click",
        data: ArrayBuffer.isView(point.customdata)
          ? Object.values(point.customdata)
          : point.customdata,
        trace: point.data.name ?? "",
        panel: Number(point.data.yaxis?.slice(1) || 1) - 1,
      });
    });
    on("relayout", (change) => {
      const keys = Object.keys(change).filter((key) => /^[xy]axis\d*\.(auto)?range/.test(key));
      if (keys.length) this.reset.hidden = keys.some((key) => key.endsWith("autorange"));
    });
  }

  #zoomOut() {
    const free = Object.entries(this.plot.layout).filter(
      ([key, axis]) => /^[xy]axis\d*$/.test(key) && !axis.fixedrange,
    );
    const change = Object.fromEntries(free.map(([key]) => [`${key}.autorange`, true]));
    window.Plotly.relayout(this.plot, change);
  }

  /** Paper gets the light colours, and a view box by which the figure shrinks to the page. */
  #print() {
    if (!this.#drawn) return;
    const { plot } = this;
    const { width, height, uirevision } = plot.layout;
    const figure = JSON.parse(this.data.figure);
    const layout = { ...figure.layout, width, height, uirevision };
    window.Plotly.react(plot, { data: figure.data, layout, config: CONFIG }); // it draws at once
    const sheets = plot.querySelectorAll(".main-svg");
    for (const sheet of sheets) sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const restore = () => {
      for (const sheet of sheets) sheet.removeAttribute("viewBox");
      this.#drawn = [null];
      this.#schedule();
    };
    addEventListener("afterprint", restore, { once: true });
  }

  remove() {
    this.#ended.abort();
    this.observer.disconnect();
    window.Plotly?.purge(this.plot);
    this.root.remove();
  }
}
