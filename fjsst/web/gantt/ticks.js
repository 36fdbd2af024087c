// The marks on the time axis: in the instance's unit, or on the clock where it has a start date.
// Clock times are naive, so they are computed and written as if in UTC.

/** @import { Shop } from "../model/shop.js" */
/** @import { Span } from "./viewport.js" */
/** @typedef {{at: number, text: string}} Tick */

const [MINUTE, HOUR, DAY, WEEK] = [60, 3600, 86_400, 604_800];
const CLOCK_STEPS = [
  ...[1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[DAY, 2 * DAY, 3 * DAY, WEEK],
];
const PIXELS_PER_TICK = 85;
const LEAST_PIXELS_APART = 70;
const LAST_SECOND = Date.UTC(9999, 11, 31) / 1000;

/** Seconds since 1970, or null where the instance has no clock. @param {Shop} shop @param {number} ticks */
function moment({ startDate, unitSeconds, scale }, ticks) {
  if (!startDate || !unitSeconds) return null;
  const seconds = Date.parse(`${startDate.slice(0, 19)}Z`) / 1000 + (ticks / scale) * unitSeconds;
  return seconds <= LAST_SECOND ? seconds : null;
}

/** @param {number} seconds */
function parts(seconds) {
  const [weekday, day, month, year, clock] = new Date(Math.round(seconds) * 1000)
    .toUTCString()
    .split(/,? /);
  return { day: `${weekday} ${day} ${month}`, year, clock };
}

/** Such as "Mon 07 Jan 09:30", or null. @param {Shop} shop @param {number} ticks */
export function clockTime(shop, ticks) {
  const seconds = moment(shop, ticks);
  return seconds === null ? null : `${parts(seconds).day} ${parts(seconds).clock.slice(0, 5)}`;
}

/** @param {number} first @param {number} last @param {number} step */
function multiples(first, last, step) {
  const least = Math.ceil(first / step);
  return Array.from(
    { length: Math.floor(last / step) - least + 1 },
    (_, at) => (least + at) * step,
  );
}

/** Of values that would crowd each other, the last: Monday, and not Saturday.
 * @param {number[]} values @param {(value: number) => number} pixelOf */
function spaced(values, pixelOf) {
  /** @type {number[]} */
  const kept = [];
  for (const value of values.toReversed()) {
    if (!kept.length || pixelOf(kept[0]) - pixelOf(value) >= LEAST_PIXELS_APART)
      kept.unshift(value);
  }
  return kept;
}

/**
 * @param {Shop} shop @param {Span} span @param {number} pixels the axis' length
 * @param {(ticks: number) => number} [x] where a time lies, if the axis is uneven
 * @returns {Tick[]}
 */
export function axisTicks(shop, [start, end], pixels, x) {
  const most = Math.max(pixels / PIXELS_PER_TICK, 2);
  const [first, last] = [moment(shop, Math.max(start, 0)), moment(shop, end)];
  if (first === null || last === null) {
    const least = Math.max((end - start) / most, 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
    const times = multiples(start, end, step);
    return (x ? spaced(times, x) : times).map((at) => ({ at, text: String(at / shop.scale) }));
  }
  const least = (last - first) / most;
  const step = CLOCK_STEPS.find((seconds) => seconds >= least) ?? Math.ceil(least / WEEK) * WEEK;
  const origin = moment(shop, 0) ?? 0;
  const midnight = Math.floor(origin / DAY) * DAY;
  /** @param {number} offset */
  const ticksAt = (offset) => ((midnight + offset - origin) / (shop.unitSeconds ?? 1)) * shop.scale;
  const offsets = multiples(first - midnight, last - midnight, step);
  return (x ? spaced(offsets, (offset) => x(ticksAt(offset))) : offsets).map(
    (offset, index, all) => {
      const { day, year, clock } = parts(midnight + offset);
      const at = ticksAt(offset);
      if (step >= DAY) return { at, text: `${day}\n${year}` };
      const sameDay = index > 0 && parts(midnight + all[index - 1]).day === day;
      return {
        at,
        text: `${clock.slice(0, step >= MINUTE ? 5 : 8)}\n${sameDay ? "" : `${day} ${year}`}`,
      };
    },
  );
}
