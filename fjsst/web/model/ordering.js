// What 2-opt would save in a block. It follows fjsst/explain/ordering.py, and is tested against it.

import { forbiddenChange } from "./editing.js";
import { timed } from "./timing.js";

/** @import { Block, Schedule } from "./schedule.js" */
/** @typedef {{setups: number, makespan: number}} Saving in ticks */

/**
 * Reverses stretches of the interior while one saves setup time and leaves the schedule feasible
 * and no longer. It yields after each trial, so that a long block need not hold up a frame.
 * @param {Schedule} schedule @param {Block} block
 * @returns {Generator<void, Saving>}
 */
export function* orderingSaving(schedule, { machine, operations }) {
  const { shop } = schedule;
  const offset = schedule.sequences[machine].indexOf(operations[0]);
  const last = operations.length - 1;
  let { makespan } = schedule;
  let run = operations;
  let saved = 0;
  /** @param {number} from @param {number} to */
  const setup = (from, to) => shop.setup(machine, run[from], run[to]);

  for (let low = 1, unchanged = 0; unchanged < last - 2; ) {
    unchanged++;
    const jobs = new Set([shop.jobOf[run[low]]]);
    let inner = 0; // setups are asymmetric, so every arc inside changes too
    for (let high = low + 1; high < last && !shop.hasStarted(run[low]); high++) {
      if (jobs.has(shop.jobOf[run[high]])) break; // a job's operations keep their order
      jobs.add(shop.jobOf[run[high]]);
      inner += setup(high - 1, high) - setup(high, high - 1);
      const outer = setup(low - 1, low) + setup(high, high + 1);
      const saving = inner + outer - setup(low - 1, high) - setup(low, high + 1);
      if (saving <= 0) continue;
      const order = run.toSpliced(low, high - low + 1, ...run.slice(low, high + 1).reverse());
      const sequence = schedule.sequences[machine].toSpliced(offset, order.length, ...order);
      const sequences = schedule.sequences.with(machine, sequence);
      const tried = forbiddenChange(schedule, sequences) ? null : timed(shop, sequences);
      yield;
      if (tried && tried.makespan <= makespan) {
        [run, makespan, unchanged] = [order, tried.makespan, 0];
        saved += saving;
        break;
      }
    }
    if (unchanged) low = low + 2 < last ? low + 1 : 1;
  }
  return { setups: saved, makespan: schedule.makespan - makespan };
}
