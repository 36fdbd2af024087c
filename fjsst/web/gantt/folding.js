// Which machines' lanes are folded away because nothing runs there.

/** @import { Chart } from "./chart.js" */

const ROOMY_LANE_PIXELS = 60; // where lanes have this much, an empty one costs nothing

export class Folding {
  /** Whether the visitor asked to see them all. */
  open = false;
  /** Lanes that were ever needed stay, or they would come and go while a search runs. @type {Set<number>} */
  #needed = new Set();
  #applies = false;

  /** @param {Chart} chart */
  update({ shop, panels, description }) {
    const { by, lanePixels } = panels[0].options;
    this.#applies = by === "machine" && lanePixels < ROOMY_LANE_PIXELS;
    this.need(panels.map(({ described }) => described));
    // A drag, an arrow or an insertion may lead to any machine that can do something.
    const partial = panels.some(({ described }) => described.sequences.flat().length < shop.size);
    if (description.editing || partial || panels.some(({ options }) => options.marks.length)) {
      for (const machine of shop.optionMachine) this.#needed.add(machine);
    }
  }

  /** Keeps open the lanes that these use. @param {Timetable[]} schedules */
  need(schedules) {
    for (const { sequences } of schedules) {
      for (const [machine, run] of sequences.entries()) {
        if (run.length) this.#needed.add(machine);
      }
    }
  }

  /** @param {number} lanes */
  unused(lanes) {
    return this.#applies ? lanes - this.#needed.size : 0;
  }

  /** @param {number} lanes */
  folded(lanes) {
    const folds = this.#applies && !this.open;
    return Array.from({ length: lanes }, (_, lane) => folds && !this.#needed.has(lane));
  }
}
