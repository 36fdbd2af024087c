// The mouse, pens and fingers: hovering, clicking, the wheel, and which gesture a press begins.

import { clamp } from "../dom.js";
import { contains, hitAt } from "../draw/hit.js";
import { brush, carry, pan, pinch, scrub } from "./gestures.js";

/** @import { Hit } from "../draw/hit.js" */
/** @import { Chart } from "./chart.js" */
/** @import { Gesture, Point } from "./gestures.js" */
/** `grasped` is the operation that a drag would carry.
 * @typedef {{at: Point, hit: Hit | null, grasped: number | null, event: PointerEvent}} Press */

// In pixels: how far a press must move to be no click, and by how much it may miss a bar.
const MOUSE = { slop: 4, reach: 2 };
const FINGER = { slop: 8, reach: 8 };
const LINGER_MILLISECONDS = 120; // or the chart would flash between one bar and the next
const WHEEL = { pixelsPerLine: 16, pixelsToDouble: 90, mostPixels: 45 };

export class Pointer {
  /** Where the mouse rests. @type {Point | null} */
  #resting = null;
  /** @type {Map<number, Point>} */
  #down = new Map();
  /** @type {Press | null} */
  #press = null;
  /** @type {Gesture | null} */
  gesture = null;
  #linger = 0;

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    const { canvas } = chart.surface;
    canvas.addEventListener("pointerdown", (event) => this.#pressed(event));
    canvas.addEventListener("pointermove", (event) => this.#moved(event));
    canvas.addEventListener("pointerup", (event) => this.#released(event));
    canvas.addEventListener("pointercancel", () => this.cancel());
    canvas.addEventListener("pointerleave", () => {
      this.#resting = null;
      chart.point(null);
    });
    canvas.addEventListener("dblclick", () => chart.hover?.click || chart.viewport.zoomTo(null));
    canvas.addEventListener("wheel", (event) => this.#wheeled(event), { passive: false });
    // A finger on a bar that can move, or two fingers, must not scroll the page.
    canvas.addEventListener(
      "touchstart",
      (event) => {
        const held = event.touches.length > 1 || (this.#press?.grasped ?? null) !== null;
        if (held && event.cancelable) event.preventDefault();
      },
      { passive: false },
    );
    // A page that takes the chart's clicks has its own use for the arrow keys.
    canvas.addEventListener("mousedown", (event) => {
      if (chart.listens("click") && !chart.editor) event.preventDefault();
    });
  }

  /** @param {Hit | null | undefined} hit */
  #movable(hit) {
    return (
      hit?.operation !== undefined && hit.panel === 0 && this.chart.editor?.canMove(hit.operation)
    );
  }

  /** @param {Point} at @param {number} reach */
  #hit({ x, y }, reach) {
    return this.chart.composition && hitAt(this.chart.composition, x, y, reach);
  }

  /** @param {PointerEvent} event */
  #pressed(event) {
    if (event.button > 1 || !this.chart.composition) return;
    const at = this.chart.surface.at(event);
    if (event.isPrimary) this.cancel();
    this.chart.keyboard.rest();
    this.chart.surface.canvas.setPointerCapture(event.pointerId);
    this.#down.set(event.pointerId, at);
    if (this.#down.size === 1) {
      const { reach } = precision(event);
      // A drag takes hold of a bar even through a marker that lies on it.
      const bar = hitAt(
        this.chart.composition,
        at.x,
        at.y,
        reach,
        (t) => t.operation !== undefined,
      );
      const grasped = this.#movable(bar) ? (bar?.operation ?? null) : null;
      this.#press = { at, event, grasped, hit: this.#hit(at, reach) };
    } else {
      this.gesture?.cancel?.();
      this.#begin(pinch(this.chart, () => [...this.#down.values()]));
    }
  }

  /** @param {PointerEvent} event */
  #moved(event) {
    const at = this.chart.surface.at(event);
    if (event.pointerType !== "touch") this.#resting = at;
    if (this.#down.has(event.pointerId)) this.#down.set(event.pointerId, at);
    const press = this.#press;
    if (press && Math.hypot(at.x - press.at.x, at.y - press.at.y) > precision(event).slop) {
      this.#begin(this.#gestureFor(press));
    }
    if (this.gesture) this.gesture.move(at);
    else this.#hover();
  }

  /** @param {Press} press */
  #gestureFor({ at, hit, grasped, event: { shiftKey, button, pointerType } }) {
    const { chart } = this;
    if (hit?.name === "overview") return scrub(chart);
    if (shiftKey || button === 1) return pan(chart, at);
    if (grasped !== null) return carry(chart, grasped, at);
    const inPlot = chart.composition && contains(chart.composition.plot, at.x, at.y);
    const own = inPlot && chart.featureGesture?.(at, hit);
    if (own) return own;
    const pans = !inPlot || (pointerType === "touch" && chart.viewport.window);
    return pans ? pan(chart, at) : brush(chart, at);
  }

  /** @param {Gesture} gesture */
  #begin(gesture) {
    this.#press = null;
    this.gesture = gesture;
    this.chart.point(null);
    this.chart.surface.canvas.style.cursor = gesture.cursor;
    this.chart.surface.scroller.focus({ preventScroll: true }); // so that Escape arrives
  }

  /** @param {PointerEvent} event */
  #released(event) {
    const [press, gesture] = [this.#press, this.gesture];
    this.#finish();
    gesture?.end?.();
    if (!press || event.button !== 0) return;
    const { chart } = this;
    const { hit, at } = press;
    if (hit?.click) hit.click();
    else if (hit?.operation !== undefined) chart.activate(hit.operation, hit.panel ?? 0);
    else if (hit?.name === "overview") scrub(chart).move(at);
    else if (!hit && (chart.selection !== null || chart.editor?.refusal)) chart.select(null);
    // A finger cannot hover, so a tap tells what it touched. Its pointerleave comes first.
    if (event.pointerType === "touch") setTimeout(() => chart.point(hit?.click ? null : hit));
  }

  #finish() {
    this.#press = this.gesture = null;
    this.#down.clear();
    this.chart.redraw();
  }

  /** Gives up the gesture, or a move by keys. */
  cancel() {
    const { gesture } = this;
    this.#finish();
    gesture?.cancel?.();
    if (this.chart.editor?.carried) this.chart.editor.cancel();
  }

  /** The mouse hovers no more until it moves. */
  rest() {
    this.#resting = null;
    this.chart.point(null);
  }

  #hover() {
    const { chart } = this;
    if (!this.#resting || chart.editor?.carried) return;
    const hit = this.#hit(this.#resting, MOUSE.reach);
    const clickable = hit?.click || hit?.operation !== undefined || hit?.name === "overview";
    const usual = this.#movable(hit) ? "grab" : clickable ? "pointer" : "";
    chart.surface.canvas.style.cursor = hit?.cursor ?? usual;
    if (hit) {
      clearTimeout(this.#linger);
      this.#linger = 0;
      chart.point(hit);
    } else if (chart.hover) {
      this.#linger ||= setTimeout(() => {
        this.#linger = 0;
        chart.point(null);
      }, LINGER_MILLISECONDS);
    }
  }

  beforeFrame() {
    this.gesture?.step?.();
  }

  /** Something else may have come under a mouse that has not moved. */
  afterFrame() {
    if (!this.gesture && !this.chart.panels.some((panel) => panel.motion)) this.#hover();
  }

  /** A trackpad's pinch arrives as Ctrl and the wheel. @param {WheelEvent} event */
  #wheeled(event) {
    const { viewport, views, surface } = this.chart;
    const [view] = views;
    if (!view) return;
    const unit = event.deltaMode ? WHEEL.pixelsPerLine : 1;
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey || event.metaKey) {
      const pixels = clamp(event.deltaY * unit, -WHEEL.mostPixels, WHEEL.mostPixels);
      const x = clamp(surface.at(event).x, view.left, view.right);
      viewport.zoomBy(2 ** (-pixels / WHEEL.pixelsToDouble), view.timeAt(x));
    } else if (sideways && viewport.window) {
      viewport.pan(((event.deltaX || event.deltaY) * unit) / view.pixelsPerTick);
    } else return;
    event.preventDefault();
  }
}

/** @param {PointerEvent} event */
function precision({ pointerType }) {
  return pointerType === "touch" ? FINGER : MOUSE;
}
