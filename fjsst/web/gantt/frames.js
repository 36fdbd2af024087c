// Where the bars are at one moment, which may lie between two schedules.

/** @import { Schedule } from "../model/schedule.js" */

/** Per operation. `presence` is 0 for one that a partial schedule lacks, else 1. */
const COLUMNS = /** @type {const} */ ([
  "setupStart",
  "start",
  "end",
  "teardownEnd",
  "lane",
  "presence",
]);

/** @typedef {Record<typeof COLUMNS[number], ArrayLike<number>> & {makespan: number}} Frame */

/** @param {Schedule} schedule @param {"machine" | "job"} by @returns {Frame} */
export function frameOf(
  { shop, graph, sequences, setupStart, start, end, teardownEnd, makespan },
  by,
) {
  const presence = new Uint8Array(shop.size);
  for (const sequence of sequences) for (const v of sequence) presence[v] = 1;
  const lane = by === "machine" ? graph.machineOf : shop.jobOf;
  return { setupStart, start, end, teardownEnd, lane, presence, makespan };
}

/**
 * `share` of the way from one frame to another. A bar that only one of them has grows in place.
 * @param {Frame} from @param {Frame} to @param {number} share
 * @param {(v: number) => number} shareOf for bars that keep their own pace
 * @returns {Frame}
 */
export function between(from, to, share, shareOf = () => share) {
  const frame = { ...to, makespan: from.makespan + (to.makespan - from.makespan) * share };
  for (const name of COLUMNS) {
    const column = new Float64Array(to.start.length);
    for (let v = 0; v < column.length; v++) {
      const first = (from.presence[v] || name === "presence" ? from : to)[name][v];
      const last = (to.presence[v] || name === "presence" ? to : from)[name][v];
      column[v] = first + (last - first) * shareOf(v);
    }
    frame[name] = column;
  }
  return frame;
}

/** The frame with one bar elsewhere. @param {Frame} frame @param {number} v @param {number} start @param {number} lane */
export function withBarAt(frame, v, start, lane) {
  const shift = start - frame.start[v];
  const changed = between(frame, frame, 0);
  for (const name of /** @type {const} */ (["setupStart", "start", "end", "teardownEnd"])) {
    /** @type {Float64Array} */ (changed[name])[v] += shift;
  }
  /** @type {Float64Array} */ (changed.lane)[v] = lane;
  return changed;
}

/** Slow at both ends. Shares outside 0 to 1 count as those. @param {number} share */
export function eased(share) {
  const t = Math.min(Math.max(share, 0), 1);
  return t * t * (3 - 2 * t);
}
