// A timetable with what follows from it: slack, a critical path and its blocks.
// It follows fjsst/model/analysis.py, and is tested against it.

import { NONE } from "./shop.js";
import { jobReady, linked, machineFree } from "./timing.js";

/** @import { Shop } from "./shop.js" */
/** @import { Graph } from "./timing.js" */
/** @typedef {{number: number, machine: number, operations: number[]}} Block */

export class Schedule {
  /** @type {Float64Array | undefined} */
  #slack;

  /**
   * @param {Shop} shop
   * @param {Timetable & {path?: number[], job?: number | null, graph?: Graph}} timetable without a path, one is found
   */
  constructor(shop, { sequences, start, end, setup, teardown, path, job, graph }) {
    this.shop = shop;
    /** The job whose end the path and the slack are about, or null for the makespan. */
    this.job = job ?? null;
    this.sequences = sequences;
    this.start = start;
    this.end = end;
    this.setup = setup;
    this.teardown = teardown;
    this.graph = graph ?? linked(shop, sequences);
    this.setupStart = new Float64Array(shop.size);
    this.teardownEnd = new Float64Array(shop.size);
    let last = 0;
    for (let v = 0; v < shop.size; v++) {
      this.setupStart[v] = this.calendar(v).beforeWorking(start[v], setup[v]);
      this.teardownEnd[v] = this.calendar(v).afterWorking(end[v], teardown[v]);
      if (this.teardownEnd[v] > this.teardownEnd[last]) last = v;
    }
    this.makespan = this.teardownEnd[last];
    this.path = path ?? this.chainTo(last);
    /** @type {Block[]} */
    this.blocks = [];
    /** @type {Map<number, Block>} */
    this.blockOf = new Map();
    for (const [at, v] of this.path.entries()) {
      if (at === 0 || this.graph.predecessor[v] !== this.path[at - 1]) {
        const number = this.blocks.length + 1;
        this.blocks.push({ number, machine: this.graph.machineOf[v], operations: [] });
      }
      const block = this.blocks[this.blocks.length - 1];
      block.operations.push(v);
      this.blockOf.set(v, block);
    }
  }

  /** @param {number} v */
  calendar(v) {
    return this.shop.calendar(this.graph.machineOf[v]);
  }

  /** The working time that `v` takes. @param {number} v */
  duration(v) {
    return this.calendar(v).worked(this.end[v]) - this.calendar(v).worked(this.start[v]);
  }

  /** The time from a job's due time to its end: negative if early, null if it has none. @param {number} job */
  lateness(job) {
    const due = this.shop.due[job];
    return due === null ? null : this.end[this.shop.lastOperation(job)] - due;
  }

  /** @param {number} job */
  tardiness(job) {
    return Math.max(this.lateness(job) ?? 0, 0);
  }

  /** Where `v` stands. @param {number} v @returns {Place} */
  placeOf(v) {
    const before = this.graph.predecessor[v];
    const machine = this.graph.machineOf[v];
    return { operation: v, machine, predecessor: before === NONE ? null : before };
  }

  /** The operation that `v` waited for, or NONE. A tie goes to the machine. @param {number} v */
  waitedFor(v) {
    const { shop, graph, end } = this;
    const calendar = this.calendar(v);
    const before = graph.predecessor[v];
    const free = machineFree(shop, graph, end, v);
    const causes = [
      [calendar.afterWorking(free, this.setup[v]), free === end[before] ? before : NONE],
      [jobReady(shop, graph, end, v), shop.jobPredecessor(v)],
      [shop.now, NONE],
    ];
    const [latest] = causes
      .filter(([ready]) => calendar.firstStart(ready, this.duration(v)) === this.start[v])
      .sort((a, b) => b[0] - a[0] || Number(b[1] !== NONE) - Number(a[1] !== NONE));
    return latest?.[1] ?? NONE;
  }

  /** What `v` waited for, and what that waited for, the earliest first. @param {number} v */
  chainTo(v) {
    const chain = [];
    // The bound on the length matters only in an infeasible schedule, which may hold a cycle.
    for (let at = v; at !== NONE && chain.length < this.shop.size; at = this.waitedFor(at)) {
      chain.push(at);
    }
    return chain.reverse();
  }

  /** How much later each operation could end without moving the makespan, or the end of `job`. */
  get slack() {
    this.#slack ??= this.#latestEnds().map((latest, v) => latest - this.end[v]);
    return this.#slack;
  }

  #latestEnds() {
    const { shop, graph } = this;
    const latestEnd = new Float64Array(shop.size);
    const latestStart = new Float64Array(shop.size);
    const target = this.job === null ? NONE : shop.lastOperation(this.job);
    for (let at = graph.order.length - 1; at >= 0; at--) {
      const v = graph.order[at];
      const calendar = this.calendar(v);
      const onMachine = graph.successor[v];
      const inJob = shop.jobSuccessor(v);
      latestEnd[v] =
        onMachine === NONE
          ? calendar.beforeWorking(target === NONE ? this.makespan : Infinity, this.teardown[v])
          : calendar.beforeWorking(latestStart[onMachine], this.setup[onMachine]);
      if (v === target) latestEnd[v] = this.end[v];
      if (inJob !== NONE) {
        const delay = shop.delay(v, graph.machineOf[v], graph.machineOf[inJob]);
        latestEnd[v] = Math.min(latestEnd[v], latestStart[inJob] - delay);
      }
      latestStart[v] =
        shop.hasStarted(v) && latestEnd[v] < Infinity
          ? shop.frozenStart[v]
          : calendar.beforeWorking(latestEnd[v], this.duration(v));
    }
    return latestEnd;
  }

  /** @param {Timetable} other */
  equals({ sequences, start, end }) {
    /** @param {ArrayLike<number>} a @param {ArrayLike<number>} b */
    const same = (a, b) => a.length === b.length && Array.from(a).every((x, at) => x === b[at]);
    return (
      same(this.start, start) &&
      same(this.end, end) &&
      this.sequences.every((sequence, machine) => same(sequence, sequences[machine]))
    );
  }
}
