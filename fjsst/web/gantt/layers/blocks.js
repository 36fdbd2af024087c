// A numbered bracket over each block: heavy over its first and last, dotted over its interior.
// The number is hollow while 2-opt could still shorten the interior.

import { centre } from "../view.js";
import { aboutBlock } from "../words.js";

/** @import { Block } from "../../model/schedule.js" */
/** @import { View } from "../view.js" */

const MOST_NUMBERED = 60; // with more blocks in view, only the wide ones have room for a number

/** From the first of these neighbours to the last. @param {View} view @param {number[]} run */
function spanOf(view, run) {
  const { start, end } = view.frame;
  return view.span(run[0], start[run[0]], end[run[run.length - 1]]);
}

/** @param {View} view @param {BoxItem} box */
function level({ lanePixels, barPixels }, box) {
  return box.y - Math.min(11, (lanePixels - barPixels) / 2);
}

/** @param {View} view @returns {Shape[]} */
export function blocks(view) {
  const { schedule, chart } = view;
  if (!view.shows("blocks") || !schedule.blocks.length || chart.editor?.refusal) return [];
  const common = { group: "blocks", opacity: view.panel.settled };
  const shapes =
    view.options.by === "job"
      ? // A block spans several lanes, so each operation carries the number.
        numbers(
          view,
          schedule.blocks.flatMap((b) => b.operations.map((v) => [b, view.box(v)])),
        )
      : [
          ...brackets(view),
          ...roleWords(view),
          ...numbers(
            view,
            schedule.blocks.map((b) => [b, spanOf(view, b.operations)]),
          ),
        ];
  return shapes.map((shape) => ({ ...shape, ...common }));
}

/** @param {View} view @param {number} number @returns {Target} */
function blockTarget(view, number) {
  const block = view.schedule.blocks[number - 1];
  return {
    tip: () => aboutBlock(view.schedule, block, view.saving(block)),
    focus: () => block.operations,
  };
}

/** @param {View} view @returns {Shape[]} */
function brackets(view) {
  const [ends, middles, reaches] = /** @type {[number[][], number[][], BoxItem[]]} */ ([
    [],
    [],
    [],
  ]);
  for (const { number, operations } of view.schedule.blocks) {
    const span = spanOf(view, operations);
    const [left, right, y] = [span.x, span.x + span.width, level(view, span)];
    const foot = y + (span.y - y) * 0.65;
    const hasInterior = operations.length > 2;
    const firstEnd = hasInterior ? view.x(view.frame.end[operations[0]]) : centre(span).x;
    const lastStart = hasInterior ? view.box(operations[operations.length - 1]).x : firstEnd;
    ends.push([left, foot, left, y, firstEnd, y], [lastStart, y, right, y, right, foot]);
    if (hasInterior) middles.push([firstEnd, y, lastStart, y]);
    reaches.push({ ...span, y: y - 3, height: span.y - y + 2, id: number });
  }
  const stroke = view.colours.accent;
  const width = view.crowded ? 1.5 : view.lanePixels >= 60 ? 3 : 2.4;
  const dotted = { stroke, width: width * 0.65, dash: [2, 3] };
  return [
    { name: "First and last", lines: ends, stroke, width, legend: true },
    { name: "Interior", lines: middles, ...dotted, legend: middles.length > 0 },
    { name: "bracket reach", boxes: reaches, target: (number) => blockTarget(view, number) },
  ];
}

/** Arrows and the makespans of places take the same room. @param {View} view @returns {Shape[]} */
function roleWords(view) {
  const { chart, options } = view;
  const taken = options.marks.length || (chart.editor && chart.editor.subject !== null);
  if (!view.roomy || taken) return [];
  const texts = view.schedule.blocks
    .filter(({ operations }) => operations.length > 1)
    .flatMap(({ operations: run }) =>
      Object.entries({ first: run.slice(0, 1), interior: run.slice(1, -1), last: run.slice(-1) }),
    )
    .filter(([, run]) => run.length)
    .map(([text, run]) => ({ text, box: view.visiblePart(spanOf(view, run)) }))
    .filter(({ text, box }) => box.width >= 5 * text.length)
    .map(({ text, box }) => ({ text, x: centre(box).x, y: box.y + box.height + 9 }));
  return [{ name: "block roles", size: 12, fill: view.colours.accent, texts }];
}

/** @param {View} view @param {[Block, BoxItem][]} places @returns {Shape[]} */
function numbers(view, places) {
  const { accent, paper } = view.colours;
  const size = view.lanePixels >= 60 ? 19 : view.lanePixels >= 42 ? 16 : 14;
  const inView = places
    .map(([block, box]) => ({ block, box: view.visiblePart(box) }))
    .filter(({ box }) => box.width >= 0);
  const badges = inView
    .filter(({ box }) => inView.length <= MOST_NUMBERED || box.width >= 12)
    .map(({ block, box }) => ({
      x: centre(box).x,
      y: level(view, box),
      id: block.number,
      symbol: "circle",
      size: size + 3 * (String(block.number).length - 1),
      hollow: Boolean(view.saving(block)?.setups),
    }));
  const hollow = badges.filter((badge) => badge.hollow);
  const texts = badges.map(({ x, y, id, hollow }) => ({
    x,
    y,
    text: String(id),
    fill: hollow ? accent : paper,
  }));
  /** @param {number} number */
  const target = (number) => blockTarget(view, number);
  const ring = { fill: paper, stroke: accent, width: 1.5, legend: hollow.length > 0, target };
  return [
    { name: "Block", symbols: badges.filter((b) => !b.hollow), fill: accent, legend: true, target },
    { name: "Not yet ordered", symbols: hollow, ...ring },
    { name: "block numbers", size: Math.round(size * 0.68), bold: true, texts },
  ];
}
