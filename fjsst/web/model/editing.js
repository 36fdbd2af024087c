// Where an operation could go, and what would come of it. See fjsst/explain/editing.py.

import { NONE } from "./shop.js";
import { timed } from "./timing.js";

/** @import { Schedule } from "./schedule.js" */

/**
 * Why a place is refused: it makes a cycle, puts side by side two operations whose change is
 * forbidden, or runs past the end of the calendar.
 * @typedef {{kind: "cycle" | "forbidden" | "horizon", operations: number[]}} Refusal
 */

/** @param {Place} a @param {Place} b */
export function samePlace(a, b) {
  return a.operation === b.operation && a.machine === b.machine && a.predecessor === b.predecessor;
}

/**
 * The places of `operation` on `machine` in their order, its present one included.
 * Nothing goes before work that has started.
 * @param {Schedule} schedule @param {number} operation @param {number} machine
 * @returns {Place[]}
 */
export function placesOn({ shop, sequences }, operation, machine) {
  if (shop.hasStarted(operation) || !shop.eligible(operation).includes(machine)) return [];
  const others = sequences[machine].filter((v) => v !== operation);
  return [null, ...others]
    .slice(others.filter(shop.hasStarted).length)
    .map((predecessor) => ({ operation, machine, predecessor }));
}

/** @param {Schedule} schedule @param {Place} place */
function sequencesWith({ sequences, graph }, { operation, machine, predecessor }) {
  const moved = [...sequences];
  const from = graph.machineOf[operation];
  moved[from] = moved[from].filter((v) => v !== operation);
  const at = predecessor === null ? 0 : moved[machine].indexOf(predecessor) + 1;
  moved[machine] = moved[machine].toSpliced(at, 0, operation);
  return moved;
}

/**
 * Neighbours in `sequences`, but not in `schedule`, whose change is forbidden.
 * @param {Schedule} schedule @param {number[][]} sequences
 */
export function forbiddenChange({ shop, graph }, sequences) {
  for (const [machine, sequence] of shop.forbiddenTable ? sequences.entries() : []) {
    for (let at = 1; at < sequence.length; at++) {
      const [before, after] = [sequence[at - 1], sequence[at]];
      const known = graph.predecessor[after] === before;
      if (!known && shop.isForbidden(machine, before, after)) return [before, after];
    }
  }
  return null;
}

/**
 * The timetable with the operation at `place`, or the kind of reason why there is none.
 * @param {Schedule} schedule @param {Place} place
 */
export function tryPlace(schedule, place) {
  const sequences = sequencesWith(schedule, place);
  const timetable = timed(schedule.shop, sequences);
  if (!timetable) return "cycle";
  if (forbiddenChange(schedule, sequences)) return "forbidden";
  return timetable.makespan > (schedule.shop.calendarEnd ?? Infinity) ? "horizon" : timetable;
}

/**
 * @param {Schedule} schedule @param {Place} place @param {Refusal["kind"]} kind from `tryPlace`
 * @returns {Refusal}
 */
export function refusal(schedule, place, kind) {
  const sequences = sequencesWith(schedule, place);
  if (kind === "cycle") {
    return { kind, operations: shortestCycle(schedule.shop.routes, sequences, place.operation) };
  }
  return { kind, operations: forbiddenChange(schedule, sequences) ?? [place.operation] };
}

/**
 * Operations that would each come before the next, in a job or on a machine, and the last before
 * the first, which is `moving`. It follows fjsst/explain/cycles.py.
 * @param {number[][]} routes @param {number[][]} sequences @param {number} moving
 */
function shortestCycle(routes, sequences, moving) {
  const chains = [...routes, ...sequences];
  /** @type {[number, number][][]} */
  const memberships = routes.flat().map(() => []);
  chains.forEach((chain, number) => {
    for (const [position, v] of chain.entries()) memberships[v].push([number, position]);
  });
  const unseen = chains.map((chain) => chain.length);
  const walks = [[moving]];
  for (const walk of walks) {
    for (const [number, position] of memberships[walk[walk.length - 1]]) {
      const later = chains[number].slice(position + 1, unseen[number]);
      if (later.includes(moving)) return walk;
      for (const v of later) walks.push([...walk, v]);
      unseen[number] = Math.min(unseen[number], position + 1);
    }
  }
  return [];
}

/**
 * The one operation whose move turns `before` into `after`, if there is one.
 * Of two that changed places, it is the one that travelled further.
 * @param {Schedule} before @param {Schedule} after
 */
export function movedOperation(before, after) {
  const changed = after.sequences.flat().filter((v) => {
    const [was, is] = [before.graph, after.graph];
    return was.machineOf[v] !== is.machineOf[v] || was.predecessor[v] !== is.predecessor[v];
  });
  if (changed.length > 3) return NONE; // a move gives at most three a new predecessor
  /** @param {Schedule} schedule @param {number} v */
  const without = ({ sequences }, v) =>
    sequences.map((run) => run.filter((u) => u !== v)).join(";");
  /** @param {number} v */
  const travel = (v) => Math.abs(after.start[v] - before.start[v]);
  const movers = changed.filter((v) => without(before, v) === without(after, v));
  return movers.sort((a, b) => travel(b) - travel(a))[0] ?? NONE;
}
