// One iteration, unpacked: its three schedules, and its candidates.

import { Schedule } from "../model/schedule.js";
import { timed } from "../model/timing.js";

/** @import { Shop } from "../model/shop.js" */
/** @typedef {Step["candidates"][number]} Candidate */

export class Step {
  /** @param {Shop} shop @param {StepDescription} description */
  constructor(shop, description) {
    this.description = description;
    /** @param {PackedSchedule} packed */
    const timetable = (packed) =>
      /** @type {Timetable} */ (packed.start ? packed : timed(shop, packed.sequences ?? []));
    const { before, ordered, after } = description;
    const first = timetable(before);
    const second = ordered.sequences ? timetable(ordered) : first;
    this.before = new Schedule(shop, { ...first, path: before.path });
    this.ordered = new Schedule(shop, { ...second, path: ordered.path });
    this.after = new Schedule(shop, timetable(after));
    this.candidates = description.candidates.map(
      ([operation, machine, predecessor, status, score, estimate, makespan, barring]) => {
        return { operation, machine, predecessor, status, score, estimate, makespan, barring };
      },
    );
    this.chosen = description.chosen === null ? null : this.candidates[description.chosen];
  }

  /** @param {Stage} stage */
  scheduleAt(stage) {
    return stage === "before" || stage === "after" ? this[stage] : this.ordered;
  }

  /**
   * The first `most` of each status among the wanted candidates, and the chosen one if it is wanted.
   * @param {number} most @param {{status: string, operation: number | null}} wanted
   */
  best(most, { status, operation }) {
    const seen = { allowed: 0, tabu: 0, aspirated: 0, eliminated: 0 };
    return this.candidates
      .filter((c) => ["all", c.status].includes(status) && [null, c.operation].includes(operation))
      .filter((c) => ++seen[c.status] <= most || c === this.chosen);
  }
}
