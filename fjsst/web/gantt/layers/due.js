// Due times, and the work that runs past them. It follows fjsst/plots/gantt/due.py.

import { clamp } from "../../dom.js";
import { font, textWidth } from "../../draw/text.js";
import { centre, merged } from "../view.js";
import { aboutDueTime, briefSpan, lateness } from "../words.js";
import { makespanLabel } from "./makespan.js";

/** @import { View } from "../view.js" */

const STRIP_PIXELS = 4;
const MARK_PIXELS = 9;
const MARK_RISE_PIXELS = 7; // above the first lane, and so above its blocks
const TAG = { size: 11, height: 13, leastBarPixels: 14 };
const BANNER = { size: 12, height: 16 };

/** The jobs with a due time, the latest first. A partial schedule has none. @param {View} view */
function dueJobs(view) {
  const { shop, schedule } = view;
  const jobs = view.shows("due") ? [...shop.due.keys()].filter((j) => shop.due[j] !== null) : [];
  if (!jobs.length || schedule.sequences.flat().length < shop.size) return [];
  return jobs
    .map((job) => ({ job, due: Number(shop.due[job]), last: shop.lastOperation(job) }))
    .sort((a, b) => schedule.tardiness(b.job) - schedule.tardiness(a.job));
}

/** The job that is carried, selected or explained, if it has a due time. @param {View} view */
function jobInHand(view) {
  const v = view.chart.editor?.carried?.operation ?? view.chart.selection;
  const job = v === null ? view.schedule.job : view.shop.jobOf[v];
  return job === null ? undefined : dueJobs(view).find((each) => each.job === job);
}

/** The due time of the job in hand across all lanes, and its overrun. @param {View} view @returns {Shape[]} */
export function dueLine(view) {
  const found = jobInHand(view);
  if (!found) return [];
  const { colours, frame, bottom } = view;
  const [x, y] = [view.x(found.due), view.edges[0] - MARK_RISE_PIXELS];
  const width = Math.max(view.x(frame.end[found.last]) - x, 0);
  const [boxes, group] = [width ? [{ x, y, width, height: bottom - y }] : [], "Due"];
  const stroke = width ? colours.bad : colours.muted;
  return [
    { name: "overrun", boxes, fill: colours.bad, opacity: 0.08, group },
    { name: "due line", lines: [[x, y, x, bottom]], stroke, width: 1.5, group },
  ];
}

/** A strip beneath all work past its due time, and a tag at each late job's end. @param {View} view @returns {Shape[]} */
export function overruns(view) {
  const { shop, schedule, frame, colours } = view;
  const late = dueJobs(view).filter(({ due, last }) => frame.end[last] > due);
  if (!late.length) return [];
  const height = Math.min(STRIP_PIXELS, view.lanePixels / 7);
  const strips = late.flatMap(({ job, due }) =>
    shop.routes[job]
      .filter((v) => frame.end[v] > due)
      .map((v) => {
        const start = view.options.by === "job" ? due : Math.max(frame.start[v], due);
        const box = view.span(v, start, frame.end[v]);
        return { ...box, y: box.y + box.height, height };
      }),
  );

  const style = font(TAG.size, shop.theme.font, true);
  /** @type {(BoxItem & {text: string})[]} */
  const tags = [];
  for (const { job, last } of view.crowded || view.barPixels < TAG.leastBarPixels ? [] : late) {
    const text = `+${briefSpan(shop, schedule.tardiness(job))}`;
    const [bar, width] = [view.box(last), textWidth(text, style) + 6];
    const end = bar.x + bar.width;
    // A job's own lane is free after its end. A machine's goes on, so the tag takes the corner.
    const [x, y] =
      view.options.by === "job" && end + width + 3 <= view.right
        ? [end + 3, centre(bar).y - TAG.height / 2]
        : [end - width, bar.y + bar.height + height + 2 - TAG.height];
    const covers = tags.some((tag) => tag.y === y && tag.x < x + width && x < tag.x + tag.width);
    if (schedule.tardiness(job) && !covers) tags.push({ x, y, width, height: TAG.height, text });
  }
  const texts = tags.map((tag) => ({ ...centre(tag), text: tag.text }));
  const [fill, group] = [colours.bad, "Past due"];
  return [
    { name: "Past due", boxes: merged(strips), fill, legend: true },
    { name: "overrun tags", boxes: tags, fill, group },
    { name: "overruns", texts, size: TAG.size, bold: true, fill: colours.paper, group },
  ];
}

/** One in each job's lane, or one above the machines for all jobs of a due time. @param {View} view @returns {Shape[]} */
export function dueMarks(view) {
  const { chart, schedule, shop, colours } = view;
  const byJob = view.options.by === "job";
  const marks = [...Map.groupBy(dueJobs(view), ({ job, due }) => (byJob ? job : due)).values()];
  if (!marks.length) return [];
  const symbols = marks.map(([{ job, due }], id) => ({
    id,
    x: view.x(due),
    y: byJob
      ? view.y(job) - view.barPixels / 2 - MARK_PIXELS / 2
      : view.edges[0] - MARK_RISE_PIXELS,
    symbol: "triangle-down",
    size: MARK_PIXELS,
    fill: schedule.tardiness(job) ? colours.bad : undefined,
  }));
  /** @param {number} id @returns {Target} */
  const target = (id) => {
    const jobs = marks[id].map(({ job }) => job);
    return {
      tip: () => aboutDueTime(schedule, jobs),
      focus: () => jobs.flatMap((job) => shop.routes[job]),
      ...(!chart.listens("click") && { click: () => chart.select(marks[id][0].last) }),
    };
  };
  // Reversed, so that the latest lie on top.
  const mark = { symbols: symbols.reverse(), fill: colours.hatch, legend: true, target };
  return [{ name: "Due", ...mark }, ...banner(view)];
}

/** Names the job in hand, on the side of its due line that is away from the makespan's label. @param {View} view @returns {Shape[]} */
function banner(view) {
  const found = jobInHand(view);
  if (!found || view.options.title) return [];
  const { shop, schedule, colours, left, right } = view;
  const text = `${shop.jobs[found.job]}: ${lateness(schedule, found.job)}`;
  const width = textWidth(text, font(BANNER.size, shop.theme.font, true)) + 10;
  const room = Math.min(view.x(view.frame.makespan), right) - makespanLabel(view).width - 12;
  const x = clamp(Math.min(view.x(found.due), room) - width, left, right - width);
  const box = { x, y: view.top + 1, width, height: BANNER.height };
  const fill = schedule.tardiness(found.job) ? colours.bad : colours.muted;
  const writing = { size: BANNER.size, bold: true, fill: colours.paper, group: "Due" };
  return [
    { name: "due banner", boxes: [box], fill, group: "Due" },
    { name: "due label", texts: [{ text, ...centre(box) }], ...writing },
  ];
}
