// Puts one frame together: the key on top, the panels, the time axis and the legend.

import { clamp } from "../dom.js";
import { clipped, font, textWidth } from "../draw/text.js";
import { axisPixels, axisShapes } from "./axis.js";
import { colourKey, legend } from "./legend.js";
import { axisTicks } from "./ticks.js";
import { View } from "./view.js";

/** @import { Chart } from "./chart.js" */
/** `overflow` is how far the lanes scroll.
 * @typedef {Picture & {views: View[], plot: BoxItem, legendPixels: number, overflow: number}} Composition */

const MARGIN = 8;
const NAME_GAP = 10;
const WIDEST_NAME = 170;
const SLIGHT_EXCESS = 1.25; // is not worth a scroll bar

/**
 * The lanes scroll where they need much more than `room` pixels.
 * @param {Chart} chart @param {number} width @param {number} room @param {number} scrolled
 * @returns {Composition}
 */
export function compose(chart, width, room, scrolled) {
  const { shop, panels } = chart;
  const names = panels[0].options.by === "machine" ? shop.machines : shop.jobs;
  const nameSize = panels[0].options.lanePixels >= 60 ? 14 : 12;
  const nameFont = font(nameSize, shop.theme.font);
  const widest = Math.max(...names.map((name) => textWidth(name, nameFont)));
  const namePixels = Math.ceil(Math.min(widest, WIDEST_NAME, width / 4));
  const [left, right] = [MARGIN + namePixels + NAME_GAP, width - MARGIN];
  const folded = chart.folding.folded(names.length);

  const key = colourKey(chart, left, right);
  const top = key.height;
  /** @type {View[]} */
  const views = [];
  for (const index of panels.keys()) {
    const place = { left, right, top: views.at(-1)?.bottom ?? top - scrolled };
    views.push(new View(chart, index, place, folded));
  }
  const needed = views[views.length - 1].bottom - views[0].top;
  const plot = {
    x: left,
    y: top,
    width: right - left,
    height: Math.ceil(needed > SLIGHT_EXCESS * room ? room : needed),
  };
  const bottom = top + plot.height;
  const x = chart.timeScale.folded ? views[0].x.bind(views[0]) : undefined;
  const ticks = axisTicks(shop, chart.viewport.shown, plot.width, x);

  const layers = chart.layers.toSorted((a, b) => a.depth - b.depth);
  const drawn = views.map((view) => layers.flatMap((layer) => layer.draw(view)));
  const below = bottom + axisPixels(ticks);
  const entries = legend(views[0], drawn.flat(), below);
  // Entries come and go. The page beneath would jump if the legend gave its rows back.
  const before = chart.composition?.width === width ? chart.composition.legendPixels : 0;
  const legendPixels = entries.height && Math.max(entries.height, before);
  const height = below + legendPixels;
  const { grid, ink } = shop.theme.colours;

  /** @type {Sheet[]} */
  const sheets = [
    {
      clip: plot,
      shapes: [
        {
          name: "grid",
          stroke: grid,
          width: 1,
          lines: [left, ...ticks.map(({ at }) => views[0].x(at))]
            .map((x) => Math.floor(x) + 0.5)
            .map((x) => [x, top, x, bottom]),
        },
      ],
    },
    ...views.map((view, panel) => {
      const y = clamp(view.top, top, bottom);
      const clip = { ...plot, y, height: clamp(view.bottom, top, bottom) - y };
      const shapes = drawn[panel].filter(({ group, name }) => !chart.hidden.has(group ?? name));
      return { clip, shapes, panel };
    }),
    {
      clip: { ...plot, x: 0, width: left },
      shapes: views.map((view) => ({
        name: "lane names",
        size: nameSize,
        fill: ink,
        align: "right",
        texts: [...names.keys()]
          .filter((lane) => !folded[lane])
          .map((lane) => ({
            text: clipped(names[lane], nameFont, namePixels),
            x: left - NAME_GAP,
            y: view.y(lane),
          })),
      })),
    },
    {
      clip: { x: 0, y: 0, width, height },
      shapes: [...key.shapes, ...axisShapes(views[0], ticks, bottom), ...entries.shapes],
    },
  ];
  return {
    width,
    height,
    sheets,
    views,
    plot,
    legendPixels,
    overflow: Math.max(needed - plot.height, 0),
  };
}
