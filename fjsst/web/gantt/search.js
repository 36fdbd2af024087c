// The search box: it brings out a job, an operation or a machine, and Enter steps through its bars.

import { element } from "../dom.js";
import { counted } from "./words.js";

/** @import { Schedule } from "../model/schedule.js" */
/** @import { Chart } from "./chart.js" */

const READABLE_BARS = 250; // in one window

/**
 * The operations that a text names, the earliest first. A whole name beats a part of one,
 * so that "J1" does not bring J10 along.
 * @param {Schedule} schedule @param {string} text
 */
function matching({ shop, graph, sequences, start }, text) {
  const wanted = text.trim().toLowerCase();
  /** @param {(name: string) => boolean} fits */
  const named = (fits) =>
    sequences.flat().filter((v) => {
      const names = [
        shop.labels[v],
        shop.jobs[shop.jobOf[v]],
        shop.machines[graph.machineOf[v]],
        shop.families[v],
      ];
      return names.some((name) => fits(name.toLowerCase()));
    });
  const exact = named((name) => name === wanted);
  return (exact.length ? exact : named((name) => name.includes(wanted))).sort(
    (a, b) => start[a] - start[b],
  );
}

export class Search {
  /** @type {number[]} */
  #found = [];

  /** @param {Chart} chart @param {Element} parent */
  constructor(chart, parent) {
    this.chart = chart;
    this.count = element("span", parent, { role: "status" });
    this.input = element("input", parent, {
      type: "search",
      placeholder: "Find…",
      title: "Find a job, an operation or a machine. Enter goes to the next.",
      ariaLabel: "Find a job, an operation or a machine",
      autocomplete: "off",
      oninput: () => {
        this.update();
        if (this.#found.length) chart.reveal(this.#found.slice(0, 1));
      },
      onkeydown: (event) => {
        event.stopPropagation();
        if (event.key === "Enter") this.#step(event.shiftKey ? -1 : 1);
        if (event.key !== "Escape") return;
        this.input.value = "";
        this.update();
        chart.surface.scroller.focus();
      },
    });
  }

  update() {
    const { chart, input } = this;
    const asked = input.value.trim() !== "";
    this.#found = asked ? matching(chart.panels[0].schedule, input.value) : [];
    chart.found = this.#found.length ? new Set(this.#found) : null;
    const count = chart.found ? counted(this.#found.length, "operation") : "Nothing found";
    this.count.textContent = asked ? count : "";
    chart.redraw();
  }

  /** @param {number} step */
  #step(step) {
    const { chart } = this;
    const at = this.#found.indexOf(chart.selection ?? -1);
    const v = this.#found.at(at < 0 ? Math.min(step, 0) : (at + step) % this.#found.length);
    if (v === undefined) return;
    chart.select(v, true);
    // Among so many bars, a frame round one is not enough to see it.
    const [view] = chart.views;
    const { start, end } = view.schedule;
    const width = ((view.shown[1] - view.shown[0]) * READABLE_BARS) / view.operations.length;
    const half = Math.max(width / 2, end[v] - start[v]);
    if (view.crowded) chart.viewport.zoomTo([start[v] - half, start[v] + half]);
    chart.reveal([v]);
  }
}
