// Off time, pauses, waits and transport. It follows fjsst/plots/gantt/working_time.py.

import { clamp } from "../../dom.js";
import { NONE } from "../../model/shop.js";
import { moment } from "../words.js";

/** @import { Calendar } from "../../model/calendar.js" */
/** @import { View } from "../view.js" */

const LEAST_PIXELS_APART = 3; // denser off time would only make the lane grey
const VEIL_OPACITY = 0.82;
const DELAY_DROP = 0.13; // of a lane, beneath the bar

/** @param {View} view @param {Calendar} calendar */
function offInView({ shown, left, right }, calendar) {
  const off = calendar.offBetween(shown[0], shown[1]);
  return off.length * LEAST_PIXELS_APART > right - left ? [] : off;
}

/** @param {View} view @param {BoxItem} row @param {number[]} interval @returns {BoxItem} */
export function across(view, row, [start, end]) {
  return { ...row, x: view.x(start), width: view.x(end) - view.x(start) };
}

/** Each machine's in its lane. By job, the time in which no machine works. @param {View} view @returns {Shape[]} */
export function offTime(view) {
  const { shop, colours, edges, shown } = view;
  if (!shop.hasOffTime) return [];
  const lanes = [...view.folded.keys()].filter((lane) => !view.folded[lane]);
  const all = { ...view.laneBox(0), height: edges[edges.length - 1] - edges[0] };
  const byMachine = view.options.by === "machine";
  const off = byMachine
    ? lanes.flatMap((lane) =>
        offInView(view, shop.calendar(lane)).map((each) => across(view, view.laneBox(lane), each)),
      )
    : offInView(view, view.chart.timeScale.closed).map((each) => across(view, all, each));
  const down = (byMachine ? lanes : []).flatMap((lane) =>
    shop.calendars[shop.calendarOf[lane]].downtime
      .filter(([start, end]) => end > shown[0] && start < shown[1])
      .map((interval) => ({ lane, interval })),
  );
  return [
    { name: "Off", boxes: off, fill: colours.hatch, opacity: 0.2, legend: off.length > 0 },
    {
      name: "Down",
      boxes: down.map(({ lane, interval }, id) => ({
        ...across(view, view.laneBox(lane), interval),
        id,
      })),
      fill: colours.warning,
      opacity: 0.35,
      legend: down.length > 0,
      target: (id) => ({
        tip: () => [
          `${shop.machines[down[id].lane]} is down`,
          down[id].interval.map((ticks) => moment(shop, ticks)).join(" to "),
        ],
      }),
    },
  ];
}

/** That of the lane which the bar is in just now. @param {View} view @param {number} v */
function calendarOf({ shop, schedule, frame, options }, v) {
  if (options.by === "job") return schedule.calendar(v);
  return shop.calendar(clamp(Math.round(frame.lane[v]), 0, shop.machines.length - 1));
}

/** The widest part of a bar in view that has no pause. @param {View} view @param {number} v @param {BoxItem} box */
export function widestStretch(view, v, box) {
  if (!view.shop.hasOffTime) return box;
  const [start, end] = [view.frame.start[v], view.frame.end[v]];
  const ends = [start, ...calendarOf(view, v).offBetween(start, end).flat(), end];
  return ends
    .flatMap((from, at) => (at % 2 ? [] : [view.visiblePart(view.span(v, from, ends[at + 1]))]))
    .reduce((widest, part) => (part.width > widest.width ? part : widest));
}

/** Where work pauses, its bar fades to a thread. @param {View} view @param {(v: number) => string} fillOf @returns {Shape[]} */
export function pauses(view, fillOf) {
  const { shop, frame, colours, options, shown } = view;
  if (!shop.hasOffTime) return [];
  const [from, to] =
    options.by === "machine" ? [frame.setupStart, frame.teardownEnd] : [frame.start, frame.end];
  const boxes = view.operations.flatMap((v) =>
    calendarOf(view, v)
      .offBetween(Math.max(from[v], shown[0]), Math.min(to[v], shown[1]))
      .map(([start, end]) => ({ ...view.span(v, start, end), id: v })),
  );
  const threads = boxes.map((box) => ({
    ...box,
    y: box.y + box.height / 2 - 1.5,
    height: 3,
    fill: fillOf(box.id),
  }));
  return [
    { name: "pauses", boxes, fill: colours.paper, opacity: VEIL_OPACITY },
    { name: "pause threads", boxes: threads },
  ];
}

/** After a bar and just beneath it: its job's wait, and then the way to its next machine. @param {View} view @returns {Shape[]} */
export function delays(view) {
  const { shop, schedule, frame, colours } = view;
  if (view.crowded || !shop.hasDelays) return [];
  const { machineOf } = schedule.graph;
  /** @type {number[][][]} */
  const [waits, trips] = [[], []];
  for (let v = 0; v < shop.size; v++) {
    const next = shop.jobSuccessor(v);
    if (next === NONE || !frame.presence[v] || !frame.presence[next]) continue;
    const box = view.box(v);
    const [bottom, end] = [box.y + box.height, box.x + box.width];
    const y = bottom + DELAY_DROP * view.lanePixels;
    const rested = view.x(frame.end[v] + shop.wait[v]);
    const arrived = view.x(frame.end[v] + shop.delay(v, machineOf[v], machineOf[next]));
    if (rested > end) waits.push([end, bottom, end, y, rested, y]);
    if (arrived > rested)
      trips.push([...(rested > end ? [] : [end, bottom]), rested, y, arrived, y]);
  }
  const symbols = trips.map((trip) => {
    const [x, y] = trip.slice(-2);
    return { x, y, symbol: "triangle-right", size: 6 };
  });
  const [muted, group] = [colours.muted, "Transport"];
  return [
    { name: "Wait", lines: waits, stroke: muted, width: 2, dash: [2, 2], legend: waits.length > 0 },
    { name: "transport lines", lines: trips, stroke: muted, width: 1.2, group },
    { name: "Transport", symbols, fill: muted, legend: trips.length > 0 },
  ];
}
