// A slider that carries one schedule into the next. Its stops come from plots/compare/views.py.

import { button, element, wantsLessMotion } from "../dom.js";
import { between, eased } from "../gantt/frames.js";
import { Schedule } from "../model/schedule.js";

/** @import { Chart } from "../gantt/chart.js" */
/** @typedef {{name: string, makespan: number, panel: PanelDescription}} Stop */

const STEPS = 20; // from one stop to the next, for the arrow keys
const TRAVEL_MILLISECONDS = 1400; // slow enough for an audience to follow a bar
const PATH_REACH = 0.15; // this far from a stop, its critical path has faded away

class Slider {
  /** @type {(Stop & {schedule: Schedule})[]} */
  stops = [];
  /** In stops from the first. */
  position = 0;
  #travel = 0;

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.root = element("div", chart.root, { className: "fjsst-slider" });
    chart.root.prepend(this.root);
    this.input = element("input", this.root, {
      type: "range",
      step: "any",
      ariaLabel: "From one schedule to the next",
    });
    this.names = element("div", this.root, { className: "fjsst-tools" });
    this.input.oninput = () => this.#jump(this.input.valueAsNumber);
    this.input.onkeydown = (event) => {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      this.#jump(Math.round(this.position * STEPS + way) / STEPS);
    };
  }

  /** @param {Stop[]} stops */
  update(stops) {
    /** @param {Stop[]} of */
    const names = (of) => JSON.stringify(of.map(({ name }) => name));
    if (names(stops) !== names(this.stops)) {
      this.names.replaceChildren();
      for (const [at, { name }] of stops.entries()) {
        button(this.names, name, `Go to ${name}`, () => this.#glide(at));
      }
      this.input.max = String(stops.length - 1);
      this.position = 0;
    }
    this.stops = stops.map((stop) => {
      const schedule = new Schedule(this.chart.shop, stop.panel.schedule);
      schedule.makespan = stop.makespan; // a plan of another version may end on a bar not drawn
      return { ...stop, schedule };
    });
    // A lane that any stop uses must not be folded away.
    this.chart.folding.need(this.stops.map(({ schedule }) => schedule));
    this.chart.toolbar.update();
    this.#show(this.position);
  }

  /** @param {number} position */
  #jump(position) {
    cancelAnimationFrame(this.#travel);
    this.#show(Math.min(Math.max(position, 0), this.stops.length - 1));
  }

  /** @param {number} to */
  #glide(to) {
    const [from, began] = [this.position, performance.now()];
    const step = () => {
      const share = wantsLessMotion() ? 1 : (performance.now() - began) / TRAVEL_MILLISECONDS;
      this.#jump(share < 1 ? from + (to - from) * eased(share) : to);
      if (share < 1) this.#travel = requestAnimationFrame(step);
    };
    step();
  }

  /** @param {number} position */
  #show(position) {
    const { chart, stops, input } = this;
    const [panel] = chart.panels;
    const nearest = Math.round(position);
    const [from, to] = [stops[Math.floor(position)], stops[Math.ceil(position)]];
    const { schedule, panel: options } = stops[nearest];
    const frame = between(panel.frameOf(from.schedule), panel.frameOf(to.schedule), position % 1);
    const title = from === to ? options.title : `Between ${from.name} and ${to.name}`;
    Object.assign(panel, { options: { ...options, title }, described: schedule, outlines: null });
    panel.hold(schedule, frame, Math.max(1 - Math.abs(position - nearest) / PATH_REACH, 0));
    this.position = input.valueAsNumber = position;
    input.ariaValueText = title;
    for (const [at, name] of [...this.names.children].entries()) {
      name.ariaPressed = String(at === position);
    }
    chart.redraw();
  }

  remove() {
    cancelAnimationFrame(this.#travel);
    this.root.remove();
  }
}

/** @param {Chart} chart */
export default (chart) => new Slider(chart);
