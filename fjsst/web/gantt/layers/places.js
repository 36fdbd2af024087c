// The other places of the selected or carried operation, each with the objective's value there.

import { clamp } from "../../dom.js";
import { font, textWidth } from "../../draw/text.js";
import { samePlace, tryPlace } from "../../model/editing.js";
import { NONE } from "../../model/shop.js";
import { centre } from "../view.js";
import { move, number } from "../words.js";
import { operationTarget } from "./bars.js";

/** @import { Schedule } from "../../model/schedule.js" */
/** @import { Editor } from "../editor.js" */
/** @import { View } from "../view.js" */
/** @typedef {{place: Place, value: number | null, effect: keyof typeof EFFECTS}} PricedPlace */

/** The colour and the symbol of each effect: on the makespan, or on another objective. */
const EFFECTS = /** @type {const} */ ({
  Shorter: ["good", "triangle-down"],
  Better: ["good", "triangle-down"],
  "No change": ["muted", "circle"],
  Longer: ["warning", "diamond"],
  Worse: ["warning", "diamond"],
  Cycle: ["bad", "x"],
  "Not allowed": ["bad", "x"],
});
const MOST_CROSSES = 20; // of more, only those next to an open place are shown
const ROOMY_LANE_PIXELS = 70; // a tag then hangs outside the bars; else it covers its marker

/** A time in the gap that the operation would enter. See fjsst/plots/overlays/places.py.
 * @param {Schedule} schedule @param {Place} place */
export function gapTime(
  { start, end, graph, sequences, makespan },
  { operation, machine, predecessor },
) {
  const opens = predecessor === null ? 0 : end[predecessor];
  const next =
    predecessor === null ? (sequences[machine][0] ?? NONE) : graph.successor[predecessor];
  const closes = next === NONE ? makespan : start[next];
  // In a long gap, keep near the operation's own time, and clear of the neighbours.
  const margin = Math.min((closes - opens) / 2, makespan / 50);
  return clamp((start[operation] + end[operation]) / 2, opens + margin, closes - margin);
}

/** The best first. @param {Editor} editor @param {Place[]} places @returns {Generator<void, PricedPlace[]>} */
function* priced(editor, places) {
  const { schedule } = editor;
  const present = editor.value(schedule);
  /** @type {PricedPlace["effect"][]} */
  const [less, more] =
    editor.objective === "makespan" ? ["Shorter", "Longer"] : ["Better", "Worse"];
  /** @type {PricedPlace[]} */
  const found = [];
  for (const place of places) {
    if (samePlace(place, schedule.placeOf(place.operation))) continue;
    const tried = tryPlace(schedule, place);
    if (typeof tried === "string") {
      found.push({ place, value: null, effect: tried === "cycle" ? "Cycle" : "Not allowed" });
    } else {
      const value = editor.value(tried);
      const effect = value < present ? less : value > present ? more : "No change";
      found.push({ place, value, effect });
    }
    yield;
  }
  const few = found.filter(({ value }) => value === null).length <= MOST_CROSSES;
  /** @param {number} at @param {number} machine */
  const isOpen = (at, machine) => found[at]?.place.machine === machine && found[at].value !== null;
  return found
    .filter(
      ({ place }, at) => few || [at - 1, at, at + 1].some((near) => isOpen(near, place.machine)),
    )
    .sort((a, b) => (a.value ?? Number.MAX_VALUE) - (b.value ?? Number.MAX_VALUE));
}

/** @param {View} view @returns {Shape[]} */
export function places(view) {
  const { editor, background } = view.chart;
  const v = editor?.subject ?? null;
  if (!editor?.options.hints || v === null || (editor.refusal && !editor.carried)) return [];
  const { schedule, carried } = editor;
  const all = background.result(schedule, `${editor.objective} at the places of ${v}`, () =>
    priced(editor, editor.places(v)),
  );
  const roomy = view.lanePixels >= ROOMY_LANE_PIXELS;
  // While a bar is carried the others slide, so the markers keep to the lane's edge.
  const drop = carried ? (view.barPixels + view.lanePixels) / 4 : 0;
  const size = carried ? (roomy ? 11 : 7) : roomy ? 13 : 9;
  const markers = (all ?? [])
    .map((each, id) => ({
      ...each,
      id,
      size,
      x: view.x(gapTime(schedule, each.place)),
      y: view.y(each.place.machine) + drop,
    }))
    .filter(({ x }) => x >= view.left && x <= view.right);
  const tags = carried ? [] : tagsThatFit(view, markers, view.box(v), roomy);
  /** @param {number} id @returns {Target | null} */
  const target = (id) => (carried || !all ? null : placeTarget(editor, all[id].place));

  const drawn = Object.entries(EFFECTS).map(([name, [tone, symbol]]) => {
    const { paper, ink, [tone]: colour } = view.colours;
    const style = { group: name, opacity: view.panel.settled };
    const symbols = markers
      .filter(({ effect }) => effect === name)
      .map((at) => ({ ...at, symbol }));
    const boxes = tags.filter(({ marker }) => marker.effect === name);
    const lines = boxes.map((tag) => [tag.marker.x, tag.marker.y, centre(tag).x, centre(tag).y]);
    const texts = boxes.map((tag) => ({ ...centre(tag), text: tag.text }));
    const [fill, writing] = tone === "good" ? [colour, paper] : [paper, ink];
    const legend = symbols.length > 0;
    return [
      { name: `${name} stems`, lines, stroke: colour, width: 2, ...style },
      { name, symbols, fill: colour, stroke: paper, width: 1, legend, target, ...style },
      { name: `${name} tags`, boxes, fill, stroke: colour, width: 1, target, ...style },
      {
        name: `${name} makespans`,
        texts,
        size: tagSize(roomy),
        bold: true,
        fill: writing,
        ...style,
      },
    ];
  });
  return [
    ...drawn.flatMap((shapes) => shapes.slice(0, 2)),
    ...drawn.flatMap((shapes) => shapes.slice(2)),
    // No marker may take the clicks on the bar itself.
    { name: "subject", boxes: [view.box(v)], target: () => operationTarget(view, v) },
  ];
}

/** @param {Editor} editor @param {Place} place @returns {Target} */
function placeTarget(editor, place) {
  return {
    tip: () => [move(editor.schedule.shop, place), ...editor.verdict(editor.outcome(place))],
    click: () => editor.move(place),
  };
}

/** @param {boolean} roomy */
function tagSize(roomy) {
  return roomy ? 15 : 11;
}

/**
 * The best values are served first, and no tag covers the `bar` that would move.
 * @template {PricedPlace & {x: number, y: number, id: number}} Marker
 * @param {View} view @param {Marker[]} markers @param {BoxItem} bar @param {boolean} roomy
 */
function tagsThatFit({ shop, barPixels, left, right }, markers, bar, roomy) {
  const style = font(tagSize(roomy), shop.theme.font, true);
  const height = Math.round(1.4 * tagSize(roomy));
  const drop = barPixels / 2 + 0.4 * height;
  /** @type {(BoxItem & {text: string, marker: Marker})[]} */
  const tags = [];
  for (const marker of markers) {
    if (marker.value === null) continue;
    const text = number(marker.value);
    const width = textWidth(text, style) + 6;
    const x = clamp(marker.x - width / 2, left, right - width);
    const onBar =
      Math.abs(centre(bar).y - marker.y) < 1 && x < bar.x + bar.width && bar.x < x + width;
    const y = (roomy ? [drop, -drop] : [onBar ? drop : 0])
      .map((row) => marker.y + row - height / 2)
      .find(
        (top) => !tags.some((tag) => tag.y === top && tag.x < x + width && x < tag.x + tag.width),
      );
    if (y !== undefined) tags.push({ x, y, width, height, text, marker, id: marker.id });
  }
  return tags;
}
