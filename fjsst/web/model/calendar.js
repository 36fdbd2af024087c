// A machine's working time. It follows fjsst/model/calendars.py.

/**
 * How many of the sorted `values` are below `limit`.
 * @param {ArrayLike<number>} values
 * @param {number} limit
 */
function countBelow(values, limit) {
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
