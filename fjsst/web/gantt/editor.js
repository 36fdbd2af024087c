// Moving operations by hand: picking one up, previewing a place, and keeping or refusing it.
// A kept move shows at once, and is made again on each schedule that the host sends until the
// host has answered it.

import { placesOn, refusal, samePlace, tryPlace } from "../model/editing.js";
import { objectives } from "../model/objectives.js";
import { Schedule } from "../model/schedule.js";
import { withBarAt } from "./frames.js";
import * as words from "./words.js";

/** @import { Refusal } from "../model/editing.js" */
/** @import { Chart } from "./chart.js" */
/** @typedef {Schedule | (Refusal & {place: Place})} Outcome */
/**
 * `places` are by machine. `pointer` is null for the keys; its `grip` is a share of the bar.
 * @typedef {object} Carried
 * @property {number} operation
 * @property {Map<number, Place[]>} places
 * @property {Place | null} place
 * @property {Outcome} outcome
 * @property {{x: number, y: number, grip: number} | null} pointer
 */

const PREVIEW_MILLISECONDS = 140;

export class Editor {
  /** @type {Carried | null} */
  carried = null;
  /** The last move, if it was refused. @type {(Refusal & {place: Place}) | null} */
  #refused = null;

  /** @param {Chart} chart @param {Editing} options */
  constructor(chart, options) {
    this.chart = chart;
    this.options = options;
    /** The schedule with every kept move. */
    this.schedule = chart.panels[0].described;
  }

  get panel() {
    return this.chart.panels[0];
  }

  /** The operation whose places are of interest. */
  get subject() {
    const v = this.carried?.operation ?? this.chart.selection;
    return v !== null && this.canMove(v) ? v : null;
  }

  get refusal() {
    if (!this.carried) return this.#refused;
    return this.carried.outcome instanceof Schedule ? null : this.carried.outcome;
  }

  /** @param {number} v */
  canMove(v) {
    return !this.chart.shop.hasStarted(v) && (this.options.operations?.includes(v) ?? true);
  }

  /** Its present place included. @param {number} v */
  places(v) {
    const { schedule } = this;
    const allowed = this.options.places && [...this.options.places, schedule.placeOf(v)];
    return schedule.shop
      .eligible(v)
      .flatMap((machine) => placesOn(schedule, v, machine))
      .filter((place) => allowed?.some((other) => samePlace(place, other)) ?? true);
  }

  /** @param {Place} place @returns {Outcome} */
  outcome(place) {
    const { schedule } = this;
    if (samePlace(place, schedule.placeOf(place.operation))) return schedule;
    const tried = tryPlace(schedule, place);
    if (typeof tried !== "string") return new Schedule(schedule.shop, tried);
    return { ...refusal(schedule, place, tried), place };
  }

  /** What places are judged by. */
  get objective() {
    return this.options.objectives[0] ?? "makespan";
  }

  /** The value of that objective, in the user's units. @param {Timetable & {makespan: number}} timetable */
  value(timetable) {
    return objectives({ ...timetable, shop: this.chart.shop })[this.objective];
  }

  /** An outcome in words. @param {Outcome} outcome */
  verdict(outcome) {
    return outcome instanceof Schedule
      ? words.changes(this.schedule, outcome, this.options.objectives)
      : words.whyNot(this.schedule, outcome.place, outcome);
  }

  /** Takes up a new description, and returns the schedule to show. @param {Editing} options */
  update(options) {
    const [before, wasRefused] = [this.schedule, JSON.stringify(this.options.refused)];
    this.options = options;
    this.schedule = this.panel.described;
    const waiting = this.chart.host.unanswered().filter(({ type }) => type === "move");
    for (const event of waiting) {
      const outcome = this.#outcomeIfOffered(/** @type {Place & ChartEvent} */ (event));
      if (outcome instanceof Schedule) this.schedule = outcome;
    }
    const changed = !before.equals(this.schedule);
    if (changed || JSON.stringify(options.refused) !== wasRefused) {
      const outcome = options.refused && !waiting.length && this.#outcomeIfOffered(options.refused);
      this.#refused = outcome && !(outcome instanceof Schedule) ? outcome : null;
      if (this.#refused) this.chart.reveal(this.#refused.operations);
    }
    if (this.carried && changed) {
      const { operation, pointer } = this.carried;
      this.pickUp(operation, pointer);
      if (pointer) this.carryTo(pointer.x, pointer.y);
    }
    const preview = this.carried?.outcome;
    return preview instanceof Schedule ? preview : this.schedule;
  }

  /** @param {Place} place */
  #outcomeIfOffered(place) {
    const offered = placesOn(this.schedule, place.operation, place.machine);
    return offered.some((other) => samePlace(place, other)) ? this.outcome(place) : null;
  }

  forgetRefusal() {
    this.#refused = null;
  }

  /** @param {number} operation @param {Carried["pointer"]} pointer */
  pickUp(operation, pointer) {
    const places = Map.groupBy(this.places(operation), ({ machine }) => machine);
    const place = this.schedule.placeOf(operation);
    this.carried = { operation, places, place, outcome: this.schedule, pointer };
    this.#refused = this.panel.outlines = null;
    this.chart.point(null);
  }

  /**
   * Previews the place at a point. Places are told by the kept schedule, not by the sliding
   * bars, or a preview could undo itself.
   * @param {number} x @param {number} y
   */
  carryTo(x, y) {
    if (!this.carried?.pointer) return;
    Object.assign(this.carried.pointer, { x, y });
    const [view] = this.chart.views;
    const outside = y < view.top - view.lanePixels || y > view.bottom + view.lanePixels;
    this.preview(outside ? null : this.placeAt(view.laneAt(y), view.timeAt(x)));
  }

  /** The carried operation's place on a machine at about this time. @param {number} machine @param {number} time */
  placeAt(machine, time) {
    const { start, end } = this.schedule;
    const places = this.carried?.places.get(machine) ?? [];
    const passed = places.findLast(
      ({ predecessor: v }) => v === null || start[v] + end[v] < 2 * time,
    );
    return passed ?? places[0] ?? null;
  }

  /** @param {Place | null} place null for none, which shows the kept schedule */
  preview(place) {
    const { carried } = this;
    if (!carried) return;
    const same = place && carried.place ? samePlace(place, carried.place) : place === carried.place;
    if (!same) {
      carried.place = place;
      carried.outcome = place ? this.outcome(place) : this.schedule;
      const shown = carried.outcome instanceof Schedule ? carried.outcome : this.schedule;
      this.panel.glide(shown, PREVIEW_MILLISECONDS);
    }
    this.chart.redraw();
  }

  /** What stands by the carried bar. */
  note() {
    const { operation, place, outcome } = /** @type {Carried} */ (this.carried);
    const { shop } = this.schedule;
    if (!place) return { rows: [`${shop.labels[operation]} cannot go here`], tone: "bad" };
    const rows = this.verdict(outcome);
    if (!(outcome instanceof Schedule)) return { rows, tone: "bad" };
    const change = this.value(outcome) - this.value(this.schedule);
    const where = outcome === this.schedule ? "Its present place" : words.move(shop, place);
    return { rows: [...rows, where], tone: change < 0 ? "good" : change > 0 ? "warning" : "muted" };
  }

  drop() {
    const { carried } = this;
    this.#putDown();
    if (carried?.place && carried.outcome !== this.schedule)
      this.#keep(carried.place, carried.outcome);
    this.panel.glide(this.schedule, PREVIEW_MILLISECONDS);
  }

  cancel() {
    this.#putDown();
    this.panel.glide(this.schedule, PREVIEW_MILLISECONDS);
    this.chart.announce("The move is cancelled.");
  }

  /** Moves an operation without carrying it. @param {Place} place */
  move(place) {
    const outcome = this.outcome(place);
    if (outcome instanceof Schedule) this.panel.change(outcome, place.operation);
    else this.chart.reveal(outcome.operations);
    this.#keep(place, outcome);
  }

  /** The bar sets off from where the pointer let go of it. */
  #putDown() {
    const [view] = this.chart.views;
    if (this.carried?.pointer) {
      const { operation: v, pointer } = this.carried;
      const lane = view.laneAt(pointer.y);
      const start = view.timeAt(pointer.x - pointer.grip * view.box(v).width);
      const offset = (pointer.y - view.y(lane)) / view.lanePixels;
      this.panel.frame = withBarAt(this.panel.frame, v, start, lane + offset);
    }
    this.carried = null;
    this.chart.redraw();
  }

  /** The host hears of a refused move too, so that it can explain. @param {Place} place @param {Outcome} outcome */
  #keep(place, outcome) {
    const told = [words.move(this.schedule.shop, place), ...this.verdict(outcome)].join(". ");
    if (outcome instanceof Schedule) {
      this.panel.leaveOutlines(this.schedule, place.operation);
      this.schedule = outcome;
    }
    this.#refused = outcome instanceof Schedule ? null : outcome;
    this.chart.announce(`${this.#refused ? "Refused:" : "Moved"} ${told}.`);
    this.chart.fitAxis(true);
    this.chart.host.send({ type: "move", ...place });
  }
}
