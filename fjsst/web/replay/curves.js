// The makespan over the iterations: the scrubber, for the whole run, and the curve close up.

import { clamp, element } from "../dom.js";
import { number } from "../gantt/words.js";

/** @import { Shot } from "./film.js" */
/** @import { StepStore } from "./store.js" */

// A longer run is scrubbed on a log scale, since most gains come early.
const LONGEST_LINEAR = 200;

/** @param {string} tag @param {Element} parent @param {Record<string, string | number>} attributes */
function drawn(tag, parent, attributes = {}, textContent = "") {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return Object.assign(node, { textContent });
}

/** @param {Element} svg @param {number[][]} points in per cent of its width and height */
function polyline(svg, points, style = "") {
  const stretched = drawn("svg", svg, { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
  drawn("polyline", stretched, { points: points.join(" "), class: style });
}

/** Each point holds until the next. @param {number[][]} points */
function stairs(points) {
  return points.flatMap((point, at) => (at ? [[point[0], points[at - 1][1]], point] : [point]));
}

/** How far along an element the pointer is, from 0 to 1. @param {Element} node @param {MouseEvent} event */
function shareAlong(node, { clientX }) {
  const { left, width } = node.getBoundingClientRect();
  return clamp((clientX - left) / width, 0, 1);
}

/** A slider over the best makespan so far. */
export class Scrubber {
  held = false;

  /** @param {Element} parent @param {StepStore} store @param {(iteration: number) => void} goTo */
  constructor(parent, store, goTo) {
    const { first, last } = store.run;
    const log = last - first > LONGEST_LINEAR;
    const [warp, unwarp] = log ? [Math.log, Math.exp] : [Number, Number];
    const length = warp(last) - warp(first);
    /** In per cent. @param {number} iteration */
    this.x = (iteration) => (100 * (warp(iteration) - warp(first))) / (length || 1);
    this.root = element("div", parent, {
      className: "fjsst-scrubber",
      role: "slider",
      tabIndex: 0,
      title: "Drag to any iteration. The line is the best makespan so far.",
      ariaLabel: "Iteration",
      ariaValueMin: String(first),
      ariaValueMax: String(last),
    });
    const svg = drawn("svg", this.root, { "aria-hidden": "true" });
    this.#drawRun(svg, store, log);
    this.handle = drawn("svg", svg);
    drawn("line", this.handle, { class: "here", y2: "58%" });
    drawn("circle", this.handle, { cy: "58%", r: 7 });

    /** @param {PointerEvent} event */
    const scrub = (event) => {
      if (this.held) goTo(Math.round(unwarp(warp(first) + shareAlong(svg, event) * length)));
    };
    this.root.onpointerdown = (event) => {
      this.held = event.button === 0;
      this.root.setPointerCapture(event.pointerId);
      scrub(event);
    };
    this.root.onpointermove = scrub;
    this.root.onpointerup = this.root.onpointercancel = () => {
      const wasHeld = this.held;
      this.held = false;
      if (wasHeld) goTo(this.#iteration);
    };
    this.root.onkeydown = (event) => {
      const page = store.run.curvePage;
      const jumps = { ArrowUp: 1, ArrowDown: -1, PageUp: page, PageDown: -page };
      const by = { ...jumps, Home: -Infinity, End: Infinity }[event.key];
      if (!by) return;
      event.preventDefault();
      goTo(this.#iteration + by);
    };
  }

  get #iteration() {
    return Number(this.root.ariaValueNow);
  }

  /** @param {Element} svg @param {StepStore} store @param {boolean} log */
  #drawRun(svg, store, log) {
    const { first, last, improvements } = store.run;
    const found = improvements.map(([at]) => at).filter((at) => at > first && at < last);
    const [high, low] = [store.bestAfter(first), store.bestAfter(last)];
    /** @param {number} at */
    const y = (at) => 44 - (40 * (store.bestAfter(at) - low)) / (high - low || 1);
    polyline(svg, stairs([first, ...found, last].map((at) => [this.x(at), y(at)])));
    drawn("line", svg, { class: "track", x2: "100%", y1: "58%", y2: "58%" });
    const powers = log ? [10, 100, 1e3, 1e4, 1e5].filter((at) => this.x(at) < 72) : [];
    for (const at of new Set([first, ...powers, last])) {
      const anchor = at === first ? "start" : at === last ? "end" : "middle";
      const place = { x: `${this.x(at)}%`, y: "100%", "text-anchor": anchor };
      drawn("text", svg, place, at.toLocaleString("en"));
    }
  }

  /** @param {number} iteration */
  show(iteration) {
    this.root.ariaValueNow = String(iteration);
    this.handle.setAttribute("x", `${this.x(iteration)}%`);
  }
}

/** The makespan after each of the nearby iterations, and the best so far. A click goes there.
 * @param {HTMLElement} root @param {StepStore} store @param {Shot} shot @param {(iteration: number) => void} goTo */
export function drawCurve(root, store, { iteration, nearby }, goTo) {
  const [first, last] = [nearby[0][0], nearby[nearby.length - 1][0]];
  const best = nearby.map(([at]) => [at, store.bestAfter(at)]);
  const [low, high] = [store.bestAfter(last), Math.max(...nearby.map(([, makespan]) => makespan))];
  /** @param {number[]} point */
  const placed = ([at, makespan]) => [
    (100 * (at - first)) / (last - first),
    100 - (100 * (makespan - low)) / (high - low || 1),
  ];
  root.replaceChildren();
  const svg = drawn("svg", root, { "aria-hidden": "true" });
  for (const makespan of new Set([low, high])) {
    const y = `${placed([first, makespan])[1]}%`;
    drawn("line", svg, { x2: "100%", y1: y, y2: y });
    drawn("text", svg, { x: -6, y, dy: 4, "text-anchor": "end" }, number(makespan));
  }
  for (const [at, x, anchor] of [
    [first, "0", "start"],
    [last, "100%", "end"],
  ]) {
    drawn("text", svg, { x, y: "100%", dy: 17, "text-anchor": anchor }, at.toLocaleString("en"));
  }
  polyline(svg, stairs(best.map(placed)));
  polyline(svg, nearby.map(placed), "current");
  const here = nearby[iteration - first];
  const [x, y] = placed(here);
  drawn("circle", svg, { cx: `${x}%`, cy: `${y}%`, r: 6 });
  root.ariaLabel = `${number(here[1])} after iteration ${iteration}`;
  root.onpointerdown = (event) => goTo(Math.round(first + shareAlong(svg, event) * (last - first)));
}
