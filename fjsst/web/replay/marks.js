// What the film draws over the chart at each stage. It follows fjsst/plots/overlays/moves.py.

import { gapTime } from "../gantt/layers/places.js";
import { move, number } from "../gantt/words.js";

/** @import { Schedule } from "../model/schedule.js" */
/** @import { Candidate, Step } from "./step.js" */
/** @typedef {{start: number, end: number, lane: number}} LaneSpan in ticks */

const CURVE_POINTS = 21;
const LOW_LANE_PIXELS = 40; // among bars this small, a frame alone does not draw the eye
const ASPIRATED = "Aspirated: tabu, yet allowed";

/** @param {string} name @param {number[][]} points each a time and a lane; an empty one parts two lines
 * @param {Partial<Mark>} parts @returns {Mark} */
function mark(name, points, parts) {
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis] ?? null));
  const blank = { bar: null, line: null, marker: null, text: null, tips: null, data: null };
  return { name, group: name, legend: false, opacity: 1, x, y, ...blank, ...parts };
}

/** @param {number[]} size one for each point @param {string} symbol @param {string} fill */
function markers(size, symbol, fill, stroke = "", width = 0) {
  return { symbol: size.map(() => symbol), fill: size.map(() => fill), size, stroke, width };
}

export class Marks {
  /** @param {RunDescription} run @param {Schedule} schedule @param {number} lanePixels */
  constructor(run, schedule, lanePixels) {
    this.run = run;
    this.schedule = schedule;
    this.shop = schedule.shop;
    this.lanePixels = lanePixels;
  }

  /** @param {number[]} operations on one machine @returns {LaneSpan} */
  #span(operations) {
    const { start, end, graph } = this.schedule;
    return {
      start: Math.min(...operations.map((v) => start[v])),
      end: Math.max(...operations.map((v) => end[v])),
      lane: graph.machineOf[operations[0]],
    };
  }

  /** @param {Place} place @returns {LaneSpan} */
  #gap(place) {
    const time = gapTime(this.schedule, place);
    return { start: time, end: time, lane: place.machine };
  }

  /** @param {string} name @param {LaneSpan[]} spans @param {string} stroke @param {Partial<Mark>} parts */
  #frames(name, spans, stroke, parts, room = 0) {
    const { scale, theme } = this.shop;
    const bar = { base: spans.map(({ start }) => start / scale), height: theme.barHeight + room };
    const sizes = spans.map(() => 0);
    const lengths = spans.map(({ start, end, lane }) => [(end - start) / scale, lane]);
    return mark(name, lengths, { bar, marker: markers(sizes, "", "#0000", stroke, 4), ...parts });
  }

  /** @param {Step} step @param {string} name */
  reordered({ description }, name) {
    const spans = description.reordered.map((operations) => this.#span(operations));
    const { warning } = this.shop.theme.colours;
    return spans.length ? [this.#frames(name, spans, warning, { legend: true }, 0.1)] : [];
  }

  /** @param {Candidate} chosen */
  moved({ operation }) {
    const [span, { colour }] = [this.#span([operation]), this.run.arrows.chosen];
    return [this.#frames("Just moved", [span], colour, { legend: true }), ...this.#spot(span)];
  }

  /** @param {Candidate} chosen */
  chosen(chosen) {
    const ends = [this.#span([chosen.operation]), this.#gap(chosen)];
    return [
      this.#frames("chosen ends", ends, this.run.arrows.chosen.colour, { group: "Chosen" }),
      ...this.#spot(ends[0]),
      ...this.#arrows([chosen], "chosen"),
    ];
  }

  /** @param {Candidate[]} candidates */
  candidates(candidates) {
    return /** @type {CandidateStatus[]} */ (Object.keys(this.run.arrows)).flatMap((status) => {
      const group = candidates.filter((candidate) => candidate.status === status);
      return group.length ? this.#arrows(group, status) : [];
    });
  }

  /** @param {LaneSpan} span */
  #spot({ start, end, lane }) {
    if (this.lanePixels >= LOW_LANE_PIXELS) return [];
    const marker = markers([70], "circle", this.run.arrows.chosen.colour);
    const middle = [(start + end) / 2 / this.shop.scale, lane];
    return [mark("chosen spot", [middle], { marker, opacity: 0.22, group: "Chosen" })];
  }

  /** From a bar to its gap, leaving and arriving upright. Within a lane it hangs below. @param {Place} place */
  #curve(place) {
    const [source, target] = [this.#span([place.operation]), this.#gap(place)];
    const [from, to] = [(source.start + source.end) / 2, target.start];
    const half = (this.shop.theme.barHeight / 2) * (target.lane < source.lane ? -1 : 1);
    const within = source.lane === target.lane;
    const [leave, arrive] = [source.lane + half, target.lane + (within ? half : -half)];
    const reach = Math.abs(to - from) / (this.schedule.makespan || 1);
    const sag = Math.min(14 + 60 * reach, Math.max(0.4 * this.lanePixels, 22)) / this.lanePixels;
    const turn = within ? leave + sag : (leave + arrive) / 2;
    return Array.from({ length: CURVE_POINTS }, (_, at) => {
      const t = at / (CURVE_POINTS - 1);
      const time = from + (to - from) * t * t * (3 - 2 * t);
      const lane = (1 - t) ** 3 * leave + 3 * t * (1 - t) * turn + t ** 3 * arrive;
      return [time / this.shop.scale, lane];
    });
  }

  /** @param {Candidate[]} candidates @param {CandidateStatus | "chosen"} status */
  #arrows(candidates, status) {
    const { colour, width, dash, symbol, meaning } = this.run.arrows[status];
    const group = status[0].toUpperCase() + status.slice(1);
    const curves = candidates.map((candidate) => this.#curve(candidate));
    const lines = curves.flatMap((curve) => [...curve, []]);
    // A head points away from the point before it, which has no size.
    const heads = curves.flatMap((curve) => [curve[CURVE_POINTS - 3], curve[CURVE_POINTS - 1]]);
    const headSizes = curves.flatMap(() => [0, 7 + 2.5 * width]);
    const handles = curves.map((curve) => curve[(CURVE_POINTS - 1) / 2]);
    const handleSizes = curves.map(() => (status === "chosen" ? 17 : 8));
    const tips = candidates.map((candidate) => [
      move(this.shop, candidate),
      `Estimate ${number(candidate.estimate)}, true makespan ${trueMakespan(candidate)}`,
      `${group}: ${meaning}`,
    ]);
    const name = status === "aspirated" ? ASPIRATED : group;
    return [
      mark(name, lines, { group, legend: true, line: { colour, width, dash } }),
      mark(`${group} heads`, heads, { group, marker: markers(headSizes, "arrow", colour) }),
      mark(`${group} handles`, handles, {
        group,
        marker: markers(handleSizes, symbol, colour, this.shop.theme.colours.paper, 1),
        tips,
        data: candidates.map(({ operation }) => operation),
      }),
    ];
  }
}

/** @param {Candidate} candidate */
export function trueMakespan({ makespan }) {
  return makespan === null ? "cycle" : number(makespan);
}
