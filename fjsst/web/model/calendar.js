// A machine's working time. It follows fjsst/model/calendars.py.

/**
 * How many of the sorted `values` are below `limit`.
 * @param {ArrayLike<number>} values
 * @param {number} limit
 */
export function countBelow(values, limit) {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Calendar {
  /** @param {{offStart: number[], offEnd: number[]}} off sorted, and not touching */
  constructor({ offStart, offEnd }) {
    this.offStart = offStart;
    this.offEnd = offEnd;
    /** The off time in the first so many intervals. */
    this.offSum = [0];
    for (const [at, start] of offStart.entries()) {
      this.offSum.push(this.offSum[at] + offEnd[at] - start);
    }
    this.workedAtPause = offStart.map((start, at) => start - this.offSum[at]);
  }

  /** The working time from 0 to `time`. @param {number} time */
  worked(time) {
    const begun = countBelow(this.offStart, time);
    return begun ? Math.max(time, this.offEnd[begun - 1]) - this.offSum[begun] : time;
  }

  /** The intervals of off time, cut to lie between two times. @param {number} start @param {number} end */
  offBetween(start, end) {
    const { offStart, offEnd } = this;
    const found = [];
    for (let at = countBelow(offEnd, start); offStart[at] < end; at++) {
      const [from, to] = [Math.max(offStart[at], start), Math.min(offEnd[at], end)];
      if (from < to) found.push([from, to]);
    }
    return found;
  }

  /** Off when both are. @param {Calendar} other @returns {Calendar} */
  offWith(other) {
    const both = this.offStart.flatMap((start, at) => other.offBetween(start, this.offEnd[at]));
    const [offStart, offEnd] = [0, 1].map((side) => both.map((interval) => interval[side]));
    return new Calendar({ offStart, offEnd });
  }

  /** When `work` is done that may begin at `time`. @param {number} time @param {number} work */
  afterWorking(time, work) {
    if (!work || !this.offStart.length) return time + work;
    const total = this.worked(time) + work;
    return total + this.offSum[countBelow(this.workedAtPause, total)];
  }

  /** The latest start of `work` that is done by `time`. @param {number} time @param {number} work */
  beforeWorking(time, work) {
    if (!work || !this.offStart.length) return time - work;
    const total = this.worked(time) - work;
    return total + this.offSum[countBelow(this.workedAtPause, total + 1)];
  }

  /** Work that takes no time needs no working moment. @param {number} time @param {number} work */
  firstStart(time, work) {
    return work ? this.afterWorking(time, 1) - 1 : time;
  }
}
