// How time is laid out along the axis: evenly, or with the time folded away in which no machine works.

import { countBelow } from "../model/calendar.js";

/** @import { Shop } from "../model/shop.js" */

const FOLDED_SHARE = 0.04; // of its width that off time keeps, so that a night is still seen

// One choice for all charts: those of a comparison share an axis, and an edit makes a new chart.
let foldWanted = false;

/** Folds or unfolds every chart on the page. */
export function toggleFolding() {
  foldWanted = !foldWanted;
  for (const root of document.querySelectorAll(".fjsst-chart")) {
    /** @type {Element & {chart?: {redraw(): void}}} */ (root).chart?.redraw();
  }
}

export class TimeScale {
  /** @param {Shop} shop */
  constructor(shop) {
    const calendars = new Set([...new Set(shop.optionMachine)].map(shop.calendar));
    /** When no machine that could do anything works. */
    this.closed = [...calendars].reduce((a, b) => a.offWith(b));
    this.foldStarts = this.closed.offStart.map((start) => this.#shortened(start));
  }

  get folded() {
    return foldWanted && this.foldStarts.length > 0;
  }

  /** @param {number} ticks */
  #shortened(ticks) {
    return FOLDED_SHARE * ticks + (1 - FOLDED_SHARE) * this.closed.worked(ticks);
  }

  /** How far along the axis a time lies. @param {number} ticks */
  position(ticks) {
    return this.folded ? this.#shortened(ticks) : ticks;
  }

  /** The inverse of `position`. @param {number} position */
  time(position) {
    const fold = this.folded ? countBelow(this.foldStarts, position) - 1 : -1;
    if (fold < 0) return position;
    const [start, end] = [this.closed.offStart[fold], this.closed.offEnd[fold]];
    const [into, width] = [position - this.foldStarts[fold], FOLDED_SHARE * (end - start)];
    return into < width ? start + into / FOLDED_SHARE : end + into - width;
  }
}
