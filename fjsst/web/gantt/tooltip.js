// The box of text for what lies under the pointer, and the note beside a carried bar.

import { clamp, element } from "../dom.js";
import { centre, grown } from "./view.js";

/** @import { Chart } from "./chart.js" */
/** @import { Composition } from "./picture.js" */
/** @typedef {{width: number, height: number}} Size */

const NEIGHBOURHOOD_PIXELS = 260; // along the lane, to each side
const CLEARANCE_PIXELS = 10;
const STEP_PIXELS = 14;
const MOST_KEPT_FREE = 100; // operations in focus
// What covering a square pixel costs, against a pixel of distance.
const COSTS = { neighbour: 5, focus: 0.5, bar: 0.035 };

/** @param {BoxItem} a @param {BoxItem} b */
function overlap(a, b) {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return across > 0 && down > 0 ? across * down : 0;
}

export class Tooltip {
  #shown = "";
  /** @type {Size} */
  #size = { width: 0, height: 0 };
  #anchor = "";

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.box = element("div", chart.root, {
      className: "fjsst-tip",
      role: "tooltip",
      hidden: true,
    });
  }

  update() {
    const { editor, hover, composition, keyboard } = this.chart;
    if (!composition) return;
    if (editor?.carried) {
      const { rows, tone } = editor.note();
      const { operation, pointer } = editor.carried;
      const [view] = composition.views;
      const { x, y } = pointer ?? centre(view.box(operation));
      this.#fill(rows, tone);
      if (editor.refusal) {
        const around = grown({ x, y, width: 0, height: 0 }, view.barPixels / 2);
        this.#placeClearOf(composition, around, 0);
        return;
      }
      const above = y - view.barPixels / 2 - CLEARANCE_PIXELS - this.#size.height;
      const below = y + view.barPixels / 2 + CLEARANCE_PIXELS;
      this.#moveTo(
        clamp(x + CLEARANCE_PIXELS, 0, composition.width - this.#size.width),
        above < 0 ? below : above,
      );
      return;
    }
    const target = hover?.tip ? hover : keyboard.target();
    this.#fill(target?.tip?.() ?? [], "");
    if (target?.tip) this.#placeClearOf(composition, target.box, target.panel ?? 0);
  }

  /** @param {string[]} rows @param {string} tone the name of one of the theme's colours */
  #fill(rows, tone) {
    const wanted = JSON.stringify([rows, tone]);
    if (wanted === this.#shown) return;
    this.#shown = wanted;
    this.#anchor = "";
    this.box.hidden = rows.length === 0;
    this.box.dataset.tone = tone;
    this.box.replaceChildren();
    for (const textContent of rows) element("div", this.box, { textContent });
    if (rows.length) this.#size = { width: this.box.offsetWidth, height: this.box.offsetHeight };
  }

  /** @param {number} x @param {number} y */
  #moveTo(x, y) {
    this.box.style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px)`;
  }

  /**
   * Takes the nearest place that leaves the target's neighbours, the operations in focus and all
   * tags free, and covers few other bars.
   * @param {Composition} composition @param {BoxItem} target @param {number} panel
   */
  #placeClearOf({ width, height, views, sheets, plot }, target, panel) {
    const anchor = JSON.stringify([target.x, target.y, width].map(Math.round));
    if (anchor === this.#anchor) return;
    this.#anchor = anchor;
    const view = views[panel];
    const size = this.#size;
    const middle = centre(view.visiblePart(target));
    const lane = grown({ ...target, x: middle.x, width: 0 }, view.lanePixels * 0.25);
    const neighbours = {
      ...lane,
      x: middle.x - NEIGHBOURHOOD_PIXELS,
      width: 2 * NEIGHBOURHOOD_PIXELS,
    };
    /** @param {(name: string) => boolean} wanted */
    const drawn = (wanted) =>
      sheets.flatMap(({ shapes }) =>
        shapes.flatMap((s) => (wanted(s.name) && "boxes" in s ? s.boxes : [])),
      );
    const inFocus = [...(this.chart.focus ?? [])].slice(0, MOST_KEPT_FREE);
    const focus = [
      ...inFocus.map((v) => grown(view.box(v), 6)),
      ...drawn((name) => / tags?$/.test(name)),
    ];
    const others = view.crowded ? [plot] : drawn((name) => name === "operations");
    /** @param {BoxItem} box @param {BoxItem[]} boxes */
    const covered = (box, boxes) => boxes.reduce((sum, other) => sum + overlap(box, other), 0);

    let best = { cost: Infinity, x: 0, y: 0 };
    for (let y = 0; y <= Math.max(height - size.height, 0); y += STEP_PIXELS) {
      for (const shift of [0.5, 0, 1, -0.15, 1.15]) {
        const box = { ...size, x: clamp(middle.x - shift * size.width, 0, width - size.width), y };
        const distance = Math.hypot((centre(box).x - middle.x) / 2, centre(box).y - middle.y);
        let cost = distance + COSTS.neighbour * overlap(box, neighbours);
        if (cost < best.cost)
          cost += COSTS.focus * covered(box, focus) + COSTS.bar * covered(box, others);
        if (cost < best.cost) best = { cost, ...box };
      }
    }
    this.#moveTo(best.x, best.y);
  }
}
