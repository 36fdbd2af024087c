// The stretch of time in view, in ticks.

import { clamp, wantsLessMotion } from "../dom.js";
import { eased } from "./frames.js";

/** @typedef {[number, number]} Span */

const GLIDE_MILLISECONDS = 300;
const LEAST_TICKS = 1;

export class Viewport {
  /** @type {Span} */
  whole = [0, 1];
  /** Null unless zoomed in. @type {Span | null} */
  window = null;
  /** What is on the screen now. @type {Span} */
  shown = [0, 1];
  /** @type {{from: Span, began: number} | null} */
  motion = null;

  /** @param {() => void} zoomed called when the visitor has changed the window */
  constructor(zoomed) {
    this.zoomed = zoomed;
  }

  get target() {
    return this.window ?? this.whole;
  }

  /** @param {Span} whole @param {Span | null} window @param {boolean} glide */
  set(whole, window, glide) {
    const before = this.target;
    Object.assign(this, { whole, window });
    if (glide && String(before) === String(this.target)) return;
    const moves = glide && !wantsLessMotion();
    this.motion = moves ? { from: this.shown, began: performance.now() } : null;
    if (!moves) this.shown = this.target;
  }

  /** Kept within the whole; null shows all. @param {Span | null} span */
  zoomTo(span, glide = true) {
    const [first, last] = this.whole;
    const width = span ? Math.max(span[1] - span[0], LEAST_TICKS) : Infinity;
    const start = clamp(span?.[0] ?? first, first, last - width);
    this.set(this.whole, width < last - first ? [start, start + width] : null, glide);
    this.zoomed();
  }

  /** @param {number} factor above 1 to zoom in @param {number} time stays where it is */
  zoomBy(factor, time, glide = false) {
    const [start, end] = this.target;
    const kept = Math.min(factor, (end - start) / LEAST_TICKS);
    this.zoomTo([time - (time - start) / kept, time + (end - time) / kept], glide);
  }

  /** @param {number} ticks */
  pan(ticks, glide = false) {
    if (this.window) this.zoomTo([this.window[0] + ticks, this.window[1] + ticks], glide);
  }

  /** Brings a span into view, widening the window only if it must. @param {Span} span */
  reveal([start, end]) {
    const [first, last] = this.target;
    if (!this.window || (start >= first && end <= last)) return;
    const half = Math.max(last - first, 1.2 * (end - start)) / 2;
    this.zoomTo([(start + end) / 2 - half, (start + end) / 2 + half]);
  }

  /** @param {number} now */
  advance(now) {
    if (!this.motion) return;
    const { from, began } = this.motion;
    const share = eased((now - began) / GLIDE_MILLISECONDS);
    const [start, end] = this.target;
    this.shown = [from[0] + (start - from[0]) * share, from[1] + (end - from[1]) * share];
    if (share === 1) Object.assign(this, { motion: null, shown: this.target });
  }
}
