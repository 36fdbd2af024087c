// From machine orders to times. It follows Schedule.from_sequences, and is tested against it.

import { NONE } from "./shop.js";

/** @import { Shop } from "./shop.js" */
/** @typedef {ReturnType<typeof linked>} Graph */

/**
 * Each operation's machine and neighbours there, and an order in which each follows its
 * predecessors. Where the machine orders make a cycle, that order is incomplete.
 * @param {Shop} shop
 * @param {number[][]} sequences
 */
export function linked(shop, sequences) {
  const machineOf = new Int32Array(shop.size);
  const predecessor = new Int32Array(shop.size).fill(NONE);
  const successor = new Int32Array(shop.size).fill(NONE);
  sequences.forEach((sequence, machine) => {
    for (let at = 0; at < sequence.length; at++) {
      machineOf[sequence[at]] = machine;
      if (at === 0) continue;
      predecessor[sequence[at]] = sequence[at - 1];
      successor[sequence[at - 1]] = sequence[at];
    }
  });
  const waiting = new Uint8Array(shop.size);
  /** @type {number[]} */
  const order = [];
  for (let v = 0; v < shop.size; v++) {
    waiting[v] = Number(shop.jobPredecessor(v) !== NONE) + Number(predecessor[v] !== NONE);
    if (!waiting[v]) order.push(v);
  }
  for (let at = 0; at < order.length; at++) {
    const inJob = shop.jobSuccessor(order[at]);
    const onMachine = successor[order[at]];
    if (inJob !== NONE && --waiting[inJob] === 0) order.push(inJob);
    if (onMachine !== NONE && --waiting[onMachine] === 0) order.push(onMachine);
  }
  return { machineOf, predecessor, successor, order };
}

/**
 * When the job of `v` is ready for it.
 * @param {Shop} shop @param {Graph} graph @param {ArrayLike<number>} end @param {number} v
 */
export function jobReady(shop, { machineOf }, end, v) {
  const before = shop.jobPredecessor(v);
  if (before === NONE) return shop.release[shop.jobOf[v]];
  return end[before] + shop.delay(before, machineOf[before], machineOf[v]);
}

/**
 * When the setup of `v` may begin. Only one that was next in the earlier plan may precede now.
 * @param {Shop} shop @param {Graph} graph @param {ArrayLike<number>} end @param {number} v
 */
export function machineFree(shop, { machineOf, predecessor }, end, v) {
  const before = predecessor[v];
  const free = before === NONE ? 0 : end[before];
  const stillNext =
    shop.nextOperation[machineOf[v]] === v && (before === NONE || shop.hasStarted(before));
  return stillNext || shop.hasStarted(v) ? free : Math.max(free, shop.now);
}

/**
 * Starts every operation as early as these orders allow; null where they make a cycle.
 * @param {Shop} shop
 * @param {number[][]} sequences
 * @returns {(Timetable & {makespan: number, graph: Graph}) | null}
 */
export function timed(shop, sequences) {
  const graph = linked(shop, sequences);
  if (graph.order.length < shop.size) return null;
  const [start, end, setup, teardown] = [0, 1, 2, 3].map(() => new Float64Array(shop.size));
  let makespan = 0;
  for (const v of graph.order) {
    const machine = graph.machineOf[v];
    const calendar = shop.calendar(machine);
    const duration = shop.duration(v, machine);
    setup[v] = shop.setup(machine, graph.predecessor[v], v);
    if (shop.hasStarted(v)) {
      start[v] = shop.frozenStart[v];
    } else {
      const setUp = calendar.afterWorking(machineFree(shop, graph, end, v), setup[v]);
      const ready = Math.max(setUp, jobReady(shop, graph, end, v), shop.now);
      start[v] = calendar.firstStart(ready, duration);
    }
    end[v] = calendar.afterWorking(start[v], duration);
    if (graph.successor[v] === NONE) teardown[v] = shop.setup(machine, v, NONE);
    makespan = Math.max(makespan, calendar.afterWorking(end[v], teardown[v]));
  }
  return { sequences, start, end, setup, teardown, makespan, graph };
}
