// Plays a recorded search in the browser, from stretches of it that the server sends ahead.
// The position changes at once and here alone. What is shown follows as soon as its step is held.

import { clamp, element } from "../dom.js";
import { DEPTH } from "../gantt/layers/index.js";
import { Controls } from "./controls.js";
import { Details } from "./details.js";
import { screen, travellingBar } from "./screen.js";
import { Step } from "./step.js";
import { StepStore } from "./store.js";
import { Story } from "./story.js";

/** @import { Chart } from "../gantt/chart.js" */
/**
 * All that decides what is on the screen. `status` and `operation` narrow the candidates.
 * @typedef {FilmPosition & {step: Step, nearby: [number, number][], status: string,
 *   operation: number | null, details: boolean}} Shot
 */

/** Each stage's share of an iteration's time. @type {Record<Stage, number>} */
const SHARES = { before: 0.17, ordering: 0.19, candidates: 0.2, choice: 0.24, after: 0.2 };
const MOST_STAGED_SPEED = 1; // iterations a second. Any quicker, and one stage stands for each.
const TRAVEL = { milliseconds: 800, shareOfTime: 0.8 };
const AHEAD = { least: 30, seconds: 5 }; // of iterations held ready
const PAUSE_MILLISECONDS = 400; // then the server is told the position, for the link

export class Film {
  playing = false;
  /** @type {Shot | null} */
  shot = null;
  /** Whose candidates alone are shown. @type {number | null} */
  #operation = null;
  /** When the next shot is due, and when the last one came. */
  #due = 0;
  #shownAt = -Infinity;
  #frame = 0;
  #untouched = true;
  #ended = new AbortController();

  /** @param {Chart} chart @param {Host} host @param {FilmDescription} description */
  constructor(chart, host, { run, position }) {
    this.chart = chart;
    this.host = host;
    this.run = run;
    this.hasServer = chart.listens("stretch");
    this.store = new StepStore(run);
    this.stages = /** @type {Stage[]} */ (Object.keys(SHARES)).filter(
      (stage) => run.ordersBlocks || stage !== "ordering",
    );
    this.iteration = position.iteration;
    this.stage = this.stages.includes(position.stage) ? position.stage : "before";
    const parent = /** @type {Element} */ (chart.root.parentElement);
    this.above = element("div", parent, { className: "fjsst-film" });
    this.below = element("div", parent, { className: "fjsst-film" });
    chart.root.before(this.above);
    this.controls = new Controls(this.above, this, this.#ended.signal);
    this.story = new Story(this.above);
    this.details = new Details(this.below, this);
  }

  /** @param {StretchDescription} stretch */
  receive(stretch) {
    this.store.add(stretch, this.iteration);
    // While the scrubber is dragged, the step that has just come is better than none.
    if (this.controls.scrubber.held && !this.store.steps.has(this.iteration)) {
      this.#show(stretch.steps[0]);
    }
    this.refresh();
  }

  /** Pauses at an iteration, or at the nearest that the run has. @param {number} iteration */
  goTo(iteration, stage = this.stage) {
    this.playing = false;
    this.#moveTo(clamp(iteration, this.run.first, this.run.last), stage);
  }

  /** @param {number} iterations */
  goBy(iterations) {
    this.goTo(this.iteration + iterations);
  }

  /** @param {1 | -1} direction */
  goByStages(direction) {
    this.goTo(...(this.#neighbour(direction) ?? [this.iteration, this.stage]));
  }

  /** The next or the previous stage, if the run has one. @param {1 | -1} direction @returns {[number, Stage] | null} */
  #neighbour(direction) {
    const { stages, run } = this;
    const at = stages.indexOf(this.stage) + direction;
    const iteration = this.iteration + Math.floor(at / stages.length);
    const stage = stages[(at + stages.length) % stages.length];
    return iteration < run.first || iteration > run.last ? null : [iteration, stage];
  }

  get #staged() {
    return this.controls.speed <= MOST_STAGED_SPEED;
  }

  /** Where playing leads next. @returns {[number, Stage] | null} */
  get #following() {
    if (this.#staged) return this.#neighbour(1);
    return this.iteration < this.run.last ? [this.iteration + 1, this.stage] : null;
  }

  /** How long the present shot lasts when the film plays. */
  get #milliseconds() {
    return (1000 * (this.#staged ? SHARES[this.stage] : 1)) / this.controls.speed;
  }

  /** Plays or pauses. It first plays the iteration that it opened on whole, and after the end, the run. */
  toggle() {
    if (this.playing) return this.goTo(this.iteration);
    const next = this.#following ?? [this.run.first, this.#staged ? "before" : this.stage];
    this.playing = true;
    this.#due = performance.now();
    if (this.#untouched && this.#staged) {
      this.shot = null; // a cut: bars that travelled back would look like part of the search
      this.#advance([this.iteration, "before"]);
    } else this.#advance(this.#upToDate ? next : [this.iteration, this.stage]);
    cancelAnimationFrame(this.#frame);
    this.#tick();
  }

  get #upToDate() {
    return this.shot?.iteration === this.iteration;
  }

  /** No shot is skipped: where the server or the screen falls behind, the film waits. */
  #tick() {
    if (!this.playing || this.#ended.signal.aborted) return;
    this.#frame = requestAnimationFrame((now) => {
      if (!this.#upToDate) this.#due = now + this.#milliseconds;
      if (this.playing && now >= Math.min(this.#due, this.#shownAt + 2 * this.#milliseconds)) {
        const next = this.#following;
        if (!next) this.goTo(this.iteration);
        else if (this.#upToDate) this.#advance(next);
      }
      this.#tick();
    });
  }

  /** Lateness of up to one shot is made up for. @param {[number, Stage]} position */
  #advance(position) {
    this.#moveTo(...position);
    const [now, time] = [performance.now(), this.#milliseconds];
    this.#due = clamp(this.#due + time, now, now + time);
  }

  /** @param {number} iteration @param {Stage} stage */
  #moveTo(iteration, stage) {
    if (iteration !== this.iteration) this.#operation = null;
    this.#untouched = false;
    Object.assign(this, { iteration, stage });
    if (!this.playing) this.#tell({ type: "position" }, PAUSE_MILLISECONDS);
    this.refresh();
  }

  /** Shows one operation's candidates alone, or again all. @param {number} operation */
  pick(operation) {
    this.#operation = operation === this.#operation ? null : operation;
    if (this.#operation !== null) this.details.root.open = true;
    this.goTo(this.iteration);
  }

  edit() {
    this.goTo(this.iteration);
    this.#tell({ type: "edit" });
  }

  /** @param {ChartEvent} event @param {number} [delay] */
  #tell(event, delay) {
    const { run, iteration, stage } = this;
    this.host.send({ ...event, run: run.id, iteration, stage }, delay);
  }

  /** Brings all up to date with the position, and asks for what is lacking. */
  refresh() {
    const held = this.store.steps.get(this.iteration);
    this.story.root.ariaLive = this.playing ? "off" : "polite";
    this.above.toggleAttribute("data-waiting", !held);
    this.controls.update();
    if (held) this.#show(held);
    if (!this.hasServer || this.host.unanswered().some(({ type }) => type === "stretch")) return;
    const played = this.playing ? AHEAD.seconds * this.controls.speed : 0;
    const ahead = this.controls.scrubber.held ? 0 : Math.max(AHEAD.least, played);
    const request = this.store.lacking(
      this.iteration,
      ahead,
      this.#operation !== null,
      this.playing,
    );
    if (request) this.#tell({ type: "stretch", ...request });
  }

  /** @param {StepDescription} description */
  #show(description) {
    const { shot: previous, stage, chart } = this;
    const details = this.details.root.open;
    const same = previous?.step.description === description;
    const choices = {
      iteration: description.iteration,
      stage,
      step: same ? previous.step : new Step(chart.shop, description),
      status: details ? this.details.status.value : "all",
      operation: this.#operation,
      details,
    };
    const keys = /** @type {(keyof typeof choices)[]} */ (Object.keys(choices));
    if (keys.every((key) => previous?.[key] === choices[key])) return;
    const shot = { ...choices, nearby: this.store.page(description.iteration) };
    const now = performance.now();
    const time = this.playing ? this.#milliseconds : now - this.#shownAt;
    screen(
      chart,
      this.run,
      shot,
      previous,
      Math.min(TRAVEL.milliseconds, TRAVEL.shareOfTime * time),
    );
    this.story.show(shot);
    this.details.show(shot);
    this.shot = shot;
    this.#shownAt = now;
  }

  remove() {
    this.#ended.abort();
    this.playing = false;
    this.above.remove();
    this.below.remove();
  }
}

/** The chart's feature: a film for each run. @param {Chart} chart */
export default function (chart) {
  const { host } = chart;
  /** @type {Film | null} */
  let film = null;
  chart.directed = true;
  // Clicks on bars and arrows are answered here, and leave the arrow keys to the film.
  chart.description.listens.push("click");
  chart.host = {
    send: (event, delay) =>
      event.type === "click" ? film?.pick(Number(event.data)) : host.send(event, delay),
    unanswered: () => host.unanswered(),
  };
  chart.layers.push({
    depth: DEPTH.marks,
    draw(view) {
      film?.story.complete(view);
      return travellingBar(view);
    },
  });
  return {
    /** @param {FilmDescription} description */
    update(description) {
      if (film?.run.id !== description.run.id) {
        film?.remove();
        film = new Film(chart, host, description);
      }
      film.receive(description.stretch);
    },
    remove: () => film?.remove(),
  };
}
