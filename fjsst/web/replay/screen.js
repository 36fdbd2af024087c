// Shows one stage of an iteration in the chart, and lets the bars travel there from the last one.

import { gapTime } from "../gantt/layers/places.js";
import { NONE } from "../model/shop.js";
import { Marks } from "./marks.js";

/** @import { Chart } from "../gantt/chart.js" */
/** @import { View } from "../gantt/view.js" */
/** @import { Shot } from "./film.js" */
/** @import { Step } from "./step.js" */

// Arrows of each status: unasked, and once the visitor has picked a status or an operation.
const MOST_ARROWS = { unasked: 5, picked: 40 };
const SHORTEST_TRAVEL_MILLISECONDS = 80; // less shows no motion, and only costs frames
const SHORTEST_FADE_MILLISECONDS = 300; // marks that faded in any quicker would flicker
// The axis fits this share of the nearby schedules, so it holds still and one long one squeezes none.
const FITTED_SHARE = 0.85;
const READABLE_OPERATIONS = 250; // in the first window on a large shop
const MOST_OF_WINDOW = 0.8; // a longer arrow would widen it

/** How many moves the search has made by then. @param {Shot} shot */
function movesMade({ iteration, stage }) {
  return iteration - Number(stage !== "after");
}

/** @param {Chart} chart @param {RunDescription} run @param {Shot} shot @returns {Mark[]} */
function marksOf(chart, run, { step, stage, status, operation, details }) {
  const marks = new Marks(run, step.scheduleAt(stage), chart.panels[0].options.lanePixels);
  const { chosen } = step;
  if (stage === "before") return marks.reordered(step, "To be reordered");
  if (stage === "ordering") return marks.reordered(step, "Reordered");
  if (!chosen) return [];
  if (stage === "after") return marks.moved(chosen);
  const picked = operation !== null || status !== "all";
  const best = step.best(MOST_ARROWS[picked ? "picked" : "unasked"], { status, operation });
  if (stage === "candidates") return marks.candidates(best);
  const others = picked || details ? best.filter((candidate) => candidate !== chosen) : [];
  return [...marks.candidates(others), ...marks.chosen(chosen)];
}

/**
 * @param {Chart} chart @param {RunDescription} run
 * @param {Shot} shot @param {Shot | null} previous
 * @param {number} milliseconds how long the bars may travel
 */
export function screen(chart, run, shot, previous, milliseconds) {
  const [panel] = chart.panels;
  const { step, stage, operation } = shot;
  const schedule = step.scheduleAt(stage);
  const onPath = stage === "before" || stage === "ordering";
  Object.assign(panel.options, {
    marks: marksOf(chart, run, shot),
    highlight: onPath ? [...schedule.path, ...step.description.reordered.flat()] : null,
    selected: operation === null ? [] : [operation],
  });
  panel.described = schedule;
  if (!previous || !panel.schedule.equals(schedule)) {
    const left = panel.schedule;
    const travels = previous && milliseconds >= SHORTEST_TRAVEL_MILLISECONDS;
    panel.glide(schedule, travels ? milliseconds : 0, travels ? cause(shot, previous) : NONE);
    const fades = previous && milliseconds >= SHORTEST_FADE_MILLISECONDS;
    if (fades && panel.motion) panel.settled = 0;
    panel.outlines = null;
    if (fades) panel.leaveOutlines(left, NONE);
  } else {
    panel.schedule = schedule;
    if (panel.outlines) panel.outlines.cause = NONE;
  }
  if (stage === "after" && step.chosen) panel.leaveOutlines(step.ordered, step.chosen.operation);

  const makespans = shot.nearby.map(([, makespan]) => makespan).sort((a, b) => a - b);
  const usual = makespans[Math.floor(FITTED_SHARE * (makespans.length - 1))] * chart.shop.scale;
  chart.description.horizon = Math.max(usual, step.before.makespan, step.after.makespan);
  chart.fitAxis(previous !== null);
  if (run.follows && previous?.iteration !== shot.iteration) follow(chart, step, !previous);
  chart.folding.update(chart);
  chart.toolbar.update();
  chart.toolbar.hint.textContent = hint(shot);
  chart.point(null); // what it pointed at may be gone
}

/** A layer: the moved bar keeps its frame on the way, or the eye would lose it among many.
 * @param {View} view @returns {Shape[]} */
export function travellingBar(view) {
  const v = view.panel.motion?.cause ?? NONE;
  if (v === NONE) return [];
  return [{ name: "travelling", boxes: [view.box(v)], stroke: view.colours.good, width: 4 }];
}

/** @param {Shot} shot */
function hint({ stage, operation, details, status }) {
  if (operation !== null) return "Click the bar again for all candidates";
  if (stage !== "candidates" && !(stage === "choice" && details)) {
    return "Click a bar for its candidates; drag to zoom";
  }
  const most = MOST_ARROWS[status === "all" ? "unasked" : "picked"];
  return `Arrows: the best ${most} of each status`;
}

/** The operation whose move lies between two shots, if just one does. @param {Shot} shot @param {Shot} previous */
function cause(shot, previous) {
  const [earlier, later] = [shot, previous].sort((a, b) => movesMade(a) - movesMade(b));
  if (movesMade(later) - movesMade(earlier) !== 1) return NONE;
  const mover = [earlier, later].find(({ iteration }) => iteration === movesMade(later));
  return mover?.step.chosen?.operation ?? NONE;
}

/** Opens on a readable window, and keeps the move in it for as long as the chart is zoomed in.
 * @param {Chart} chart @param {Step} step @param {boolean} opening */
function follow({ viewport, surface, shop }, { ordered, chosen }, opening) {
  const v = chosen?.operation ?? ordered.path[0];
  const [start, end] = [ordered.start[v], ordered.end[v]];
  if (opening && !viewport.window) {
    const half = (ordered.makespan * READABLE_OPERATIONS) / shop.size / 2;
    viewport.zoomTo([start - half, start + half], false);
  }
  const target = chosen ? gapTime(ordered, chosen) : start;
  const [first, last] = [Math.min(start, target), Math.max(end, target)];
  const fits = last - first < MOST_OF_WINDOW * (viewport.target[1] - viewport.target[0]);
  viewport.reveal(fits ? [first, last] : [start, end]);
  surface.revealLane(ordered.graph.machineOf[v]);
}
