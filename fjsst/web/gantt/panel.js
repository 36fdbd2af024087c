// One schedule on the chart, and its motion to the next.

import { wantsLessMotion } from "../dom.js";
import { NONE } from "../model/shop.js";
import { between, eased, frameOf } from "./frames.js";

/** @import { Schedule } from "../model/schedule.js" */
/** @import { Frame } from "./frames.js" */

const TRAVEL_MILLISECONDS = 650;
// Shares of that time: the cause has all but arrived when the others set off.
const CAUSE_ARRIVES = 0.55;
const OTHERS_LEAVE = 0.35;
// The outlines of bars that merely gave way would clutter the chart if they stayed.
const OUTLINE_MILLISECONDS = 2500;

export class Panel {
  /** @type {{from: Frame, to: Frame, began: number, milliseconds: number, cause: number} | null} */
  motion = null;
  /** Where bars were before the last change. @type {{frame: Frame, cause: number, until: number} | null} */
  outlines = null;
  /** From 0 to 1 as the bars arrive: the opacity of marks that belong to the new schedule. */
  settled = 1;
  #lastChange = -Infinity;

  /** @param {PanelDescription} options @param {Schedule} schedule */
  constructor(options, schedule) {
    this.options = options;
    /** The schedule as described. */
    this.described = schedule;
    /** The one that is shown, or that the bars are travelling to. */
    this.schedule = schedule;
    this.frame = this.frameOf(schedule);
  }

  /** @param {Schedule} schedule */
  frameOf(schedule) {
    return frameOf(schedule, this.options.by);
  }

  /**
   * Lets the bars travel to `schedule`: `cause` first, and quicker where changes come quickly.
   * @param {Schedule} schedule @param {number} cause
   */
  change(schedule, cause = NONE) {
    const now = performance.now();
    const before = this.schedule;
    this.glide(schedule, Math.min(TRAVEL_MILLISECONDS, 0.8 * (now - this.#lastChange)), cause);
    if (this.motion) this.settled = 0;
    this.leaveOutlines(before, cause);
    this.#lastChange = now;
  }

  /** The same without outlines or fading marks. @param {Schedule} schedule @param {number} milliseconds */
  glide(schedule, milliseconds, cause = NONE) {
    const [from, to] = [this.frame, this.frameOf(schedule)];
    const still = !milliseconds || wantsLessMotion();
    this.hold(schedule, still ? to : from);
    if (!still) this.motion = { from, to, began: performance.now(), milliseconds, cause };
  }

  /** Shows `frame` until told otherwise, with the path of `schedule`. @param {Schedule} schedule @param {Frame} frame */
  hold(schedule, frame, settled = 1) {
    Object.assign(this, { schedule, frame, settled, motion: null });
  }

  /** @param {Schedule} before @param {number} cause */
  leaveOutlines(before, cause) {
    const until = performance.now() + OUTLINE_MILLISECONDS;
    this.outlines = { frame: this.frameOf(before), cause, until };
  }

  /** @param {number} now */
  advance(now) {
    if (!this.motion) return;
    const { from, to, began, milliseconds, cause } = this.motion;
    const share = (now - began) / milliseconds;
    if (share >= 1) return this.hold(this.schedule, to);
    const first = eased(share / CAUSE_ARRIVES);
    const rest = eased(cause === NONE ? share : (share - OTHERS_LEAVE) / (1 - OTHERS_LEAVE));
    this.frame = between(from, to, rest, (v) => (v === cause ? first : rest));
    if (this.settled < 1) this.settled = rest ** 4;
  }
}
