// Turns the Gantt chart into the solution graph and back, by two buttons or a slider between them.

import { button, element, wantsLessMotion } from "../dom.js";
import { eased } from "../gantt/frames.js";
import { DEPTH } from "../gantt/layers/index.js";
import { graphShapes } from "./graph_shapes.js";

/** @import { Chart } from "../gantt/chart.js" */
/** @import { View } from "../gantt/view.js" */
/** @import { SolutionGraph } from "./graph_shapes.js" */

const TURN_MILLISECONDS = 1600;
const FIRST_LOOK_MILLISECONDS = 900; // at the familiar chart, before it turns by itself

/** Lengthening an operation makes a new chart, which goes on from this share. @type {number | null} */
let lastShare = null;

class GraphTurn {
  /** @type {SolutionGraph | null} */
  #graph = null;
  /** From 0, the Gantt chart, to 1, the graph. */
  #share = lastShare ?? 0;
  /** @type {{from: number, to: number, began: number} | null} */
  #motion = null;
  #layer = { depth: DEPTH.pointer, draw: (/** @type {View} */ view) => this.#draw(view) };

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.row = element("div", chart.root, { className: "fjsst-turn" });
    chart.root.prepend(this.row);
    button(this.row, "Gantt chart", "Stretch the nodes into bars", () => this.#turnTo(0));
    const range = { type: "range", min: "0", max: "1", step: "0.02" };
    this.slider = element("input", this.row, { ...range, ariaLabel: "From chart to graph" });
    button(this.row, "Graph", "Shrink the bars into nodes", () => this.#turnTo(1));
    this.slider.oninput = () => {
      this.#motion = null;
      this.#share = this.slider.valueAsNumber;
      chart.redraw();
    };
    chart.layers.push(this.#layer);
    if (lastShare === null) this.#turnTo(1, FIRST_LOOK_MILLISECONDS);
  }

  /** @param {number} to */
  #turnTo(to, delay = 0) {
    if (wantsLessMotion()) this.#share = to;
    else this.#motion = { from: this.#share, to, began: performance.now() + delay };
    this.chart.redraw();
  }

  /** @param {View} view */
  #draw(view) {
    if (this.#motion) {
      const { from, to, began } = this.#motion;
      const done = (performance.now() - began) / TURN_MILLISECONDS;
      this.#share = from + (to - from) * eased(done);
      if (done < 1) this.chart.redraw();
      else this.#motion = null;
    }
    this.slider.valueAsNumber = this.#share;
    lastShare = this.#motion?.to ?? this.#share;
    return this.#graph && this.#share ? graphShapes(view, this.#graph, this.#share) : [];
  }

  /** @param {SolutionGraph} graph */
  update(graph) {
    this.#graph = graph;
  }

  remove() {
    this.row.remove();
    this.chart.layers = this.chart.layers.filter((layer) => layer !== this.#layer);
  }
}

/** @param {Chart} chart */
export default (chart) => new GraphTurn(chart);
