// The filter of the difference view: see plots/overlays/difference_marks.py.

import { button, element } from "../dom.js";

/** @import { Chart } from "../gantt/chart.js" */
/**
 * @typedef {object} FilterData
 * @property {{title: string, symbol: string, fill: string, tone: number}[]} kinds
 * @property {boolean} controls whether this is the first chart, which has the buttons
 * @property {number} unchanged the tone of what is filtered out
 * @property {number[][]} critical for each panel
 * @property {boolean} crowded whether to begin with the critical operations only
 */

/** @type {Record<string, string>} */
const GLYPHS = { diamond: "◆", square: "■", circle: "●", "triangle-up": "▲", x: "✖" };

/** Plans of several versions have a chart each, and one filter. @type {Set<Differences>} */
const charts = new Set();
/** @type {{hidden: Set<number>, criticalOnly: boolean | null}} */
const filter = { hidden: new Set(), criticalOnly: null };

class Differences {
  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.data = /** @type {FilterData} */ ({});
    this.row = element("div", chart.root, { className: "fjsst-tools fjsst-filter" });
    chart.root.prepend(this.row);
    charts.add(this);
  }

  get criticalOnly() {
    return filter.criticalOnly ?? this.data.crowded;
  }

  /** @param {FilterData} data */
  update(data) {
    this.data = data;
    this.row.replaceChildren();
    this.row.hidden = !data.controls;
    for (const { title, symbol, fill, tone } of data.kinds) {
      const marked = !filter.hidden.has(tone);
      const toggle = this.#toggle(title, "Mark these operations, or not", marked, (on) => {
        filter.hidden[on ? "delete" : "add"](tone);
      });
      const swatch = element("span", toggle, { textContent: GLYPHS[symbol], ariaHidden: "true" });
      swatch.style.color = fill;
      toggle.prepend(swatch);
    }
    const meaning = "Mark only what lies on a critical path, here or in the other schedule";
    this.#toggle("Critical only", meaning, this.criticalOnly, (on) => {
      filter.criticalOnly = on;
    });
    this.apply();
  }

  /** @param {string} text @param {string} title @param {boolean} on @param {(on: boolean) => void} set */
  #toggle(text, title, on, set) {
    const made = button(this.row, text, title, () => {
      const wanted = made.ariaPressed !== "true";
      made.ariaPressed = String(wanted);
      set(wanted);
      for (const each of charts) each.apply();
    });
    made.ariaPressed = String(on);
    return made;
  }

  apply() {
    const { chart, data, criticalOnly } = this;
    for (const [at, described] of chart.description.panels.entries()) {
      const colouring = /** @type {Colouring & {toneOf: number[]}} */ (described.colouring);
      const critical = new Set(data.critical[at]);
      const toneOf = colouring.toneOf.map((tone, v) =>
        filter.hidden.has(tone) || (criticalOnly && !critical.has(v)) ? data.unchanged : tone,
      );
      const marks = described.marks.map((mark) => this.#filtered(mark, toneOf));
      chart.panels[at].options = { ...described, colouring: { ...colouring, toneOf }, marks };
    }
    chart.redraw();
  }

  /** The symbols follow the filter, and so does the legend, which a saved figure needs.
   * @param {Mark} mark @param {number[]} toneOf @returns {Mark} */
  #filtered(mark, toneOf) {
    const { data, criticalOnly } = this;
    const kind = data.kinds.find(({ title }) => title === mark.name);
    if (kind) {
      const name = criticalOnly ? `${mark.name} (critical)` : mark.name;
      return { ...mark, name, legend: !filter.hidden.has(kind.tone) };
    }
    if (!mark.name.endsWith(" symbols")) return mark;
    const operations = /** @type {number[]} */ (mark.data);
    const x = mark.x.map((x, at) => (toneOf[operations[at]] === data.unchanged ? null : x));
    return { ...mark, x };
  }

  remove() {
    charts.delete(this);
    this.row.remove();
  }
}

/** @param {Chart} chart */
export default (chart) => new Differences(chart);
