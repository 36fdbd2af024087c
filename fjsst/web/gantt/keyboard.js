// The keys: walking from bar to bar, moving an operation, and zooming.

import { operationTip } from "./layers/bars.js";
import { gapTime } from "./layers/places.js";

/** @import { Chart } from "./chart.js" */
/** @import { Editor } from "./editor.js" */

/** What the left and right arrows walk along, by the key that chooses it. */
const TRAILS = { m: "the machine", j: "the job", c: "the critical path" };
const ZOOM_FACTOR = 1.6;
const PAN_SHARE = 0.25; // of the window

/** For the list that `?` shows. Those marked true need an editor. @type {[string, string, boolean?][]} */
export const KEYS = [
  ["← →", "Walk to the previous or next operation"],
  ["M, J, C", "Walk along the machine, the job or the critical path"],
  ["↑ ↓", "Go to the lane above or below"],
  ["Home, End", "Go to the first or last operation"],
  ["Enter", "Pick the operation up; arrows then choose its place, and Enter drops it", true],
  ["Ctrl+Z, Ctrl+Y", "Undo, redo", true],
  ["Escape", "Cancel, or let go of the selection"],
  ["+ − 0", "Zoom in, zoom out, show all"],
  ["Shift+← →", "Pan"],
  ["/", "Find a job, an operation or a machine"],
  ["?", "Show or hide this list"],
];

export class Keyboard {
  /** @type {keyof typeof TRAILS} */
  trail = "m";
  /** Whether the keys were used more lately than the pointer. */
  #active = false;

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    const { scroller } = chart.surface;
    scroller.addEventListener("keydown", (event) => {
      this.undoOrRedo(event);
      const action = this.#action(event);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation(); // Streamlit has shortcuts of its own
      this.#active = true;
      chart.pointer.rest();
      action();
      chart.redraw();
    });
    scroller.addEventListener("blur", () => {
      this.rest();
      chart.pointer.cancel();
    });
  }

  /** These go the way of the moves, so that they cannot overtake one. @param {KeyboardEvent} event */
  undoOrRedo(event) {
    const { chart } = this;
    const type = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
    if (!(event.ctrlKey || event.metaKey) || !type || !chart.listens(type)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!chart.editor?.carried) chart.host.send({ type });
  }

  rest() {
    this.#active = false;
  }

  /** The selection as a tooltip's target, while the keys are in use. */
  target() {
    const { selection: v, views } = this.chart;
    if (!this.#active || v === null || !views[0].inView(v)) return null;
    return { box: views[0].box(v), panel: 0, tip: () => operationTip(views[0], v) };
  }

  announceSelection(before = "") {
    const { selection: v, views } = this.chart;
    const told = v === null || !views[0] ? ["Nothing is selected"] : operationTip(views[0], v);
    this.chart.announce(`${before}${told.join(". ")}.`);
  }

  /** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
  #action({ key, shiftKey, ctrlKey, metaKey, altKey }) {
    const { chart } = this;
    const { editor, viewport, selection, toolbar } = chart;
    const letter = key.toLowerCase();
    if (!chart.composition || altKey || ctrlKey || metaKey) return undefined;
    if (key === "Escape" && (chart.pointer.gesture || editor?.carried))
      return () => chart.pointer.cancel();
    const across = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[key];
    const down = { ArrowUp: -1, ArrowDown: 1 }[key];
    const [start, end] = viewport.target;
    if (shiftKey && across)
      return () => viewport.pan(Math.sign(across) * PAN_SHARE * (end - start), true);
    if (editor?.carried && !editor.carried.pointer) {
      if (across || down) return () => this.#carry(editor, across ?? 0, down ?? 0);
      if (key === "Enter" || key === " ") return () => editor.drop();
    }
    if (editor?.carried) return undefined;
    if (across) return () => this.#walk(across);
    if (down) return () => this.#changeLane(down);
    if (letter === "m" || letter === "j" || letter === "c") return () => this.#follow(letter);
    if ((key === "Enter" || key === " ") && selection !== null) return () => this.#enter(selection);
    const { frame } = chart.panels[0];
    const centre = selection === null ? (start + end) / 2 : frame.start[selection];
    const zoomIn = () => viewport.zoomBy(ZOOM_FACTOR, centre, true);
    return {
      "+": zoomIn,
      "=": zoomIn,
      "-": () => viewport.zoomBy(1 / ZOOM_FACTOR, centre, true),
      0: () => viewport.zoomTo(null),
      "/": () => toolbar.search.input.focus(),
      "?": () => toolbar.toggleHelp(),
      Escape: () => (toolbar.help.hidden ? chart.select(null) : toolbar.toggleHelp()),
    }[key];
  }

  /** @param {number | undefined} operation */
  #goTo(operation) {
    if (operation === undefined) return;
    this.chart.select(operation, true);
    this.chart.reveal([operation]);
  }

  /** The operations that the arrows walk along from `v`. @param {number} v */
  #trailOf(v) {
    const [{ schedule, shop, frame, explains }] = this.chart.views;
    if (this.trail === "c" && explains) return schedule.path;
    if (this.trail === "j") return shop.routes[shop.jobOf[v]].filter((u) => frame.presence[u]);
    return schedule.sequences[schedule.graph.machineOf[v]];
  }

  /** Of these operations, the one nearest in time to `v`. @param {number[]} operations @param {number} v */
  #nearest(operations, v) {
    const { start, end } = this.chart.panels[0].schedule;
    /** @param {number} u */
    const distance = (u) => (u === v ? -1 : Math.abs(start[u] + end[u] - start[v] - end[v]));
    return operations.toSorted((a, b) => distance(a) - distance(b))[0];
  }

  /** With nothing selected, a walk begins at the first bar in view. */
  #first() {
    const [{ operations, frame }] = this.chart.views;
    return operations.toSorted(
      (a, b) => frame.lane[a] - frame.lane[b] || frame.start[a] - frame.start[b],
    )[0];
  }

  /** @param {number} steps */
  #walk(steps) {
    const v = this.chart.selection;
    if (v === null) return this.#goTo(this.#first());
    const trail = this.#trailOf(v);
    const at = trail.indexOf(v);
    this.#goTo(
      at < 0 ? this.#nearest(trail, v) : trail[Math.min(Math.max(at + steps, 0), trail.length - 1)],
    );
  }

  /** @param {number} step */
  #changeLane(step) {
    const v = this.chart.selection;
    if (v === null) return this.#goTo(this.#first());
    const [panel] = this.chart.panels;
    const { lane } = panel.frameOf(panel.schedule);
    /** @param {number} u */
    const distance = (u) => (lane[u] - lane[v]) * step;
    const beyond = panel.schedule.sequences.flat().filter((u) => distance(u) > 0);
    const least = beyond.reduce((sofar, u) => Math.min(sofar, distance(u)), Infinity);
    this.#goTo(
      this.#nearest(
        beyond.filter((u) => distance(u) === least),
        v,
      ),
    );
  }

  /** @param {keyof typeof TRAILS} trail */
  #follow(trail) {
    this.trail = trail === "c" && !this.chart.views[0].explains ? "m" : trail;
    const v = this.chart.selection;
    const from = v ?? this.#first();
    if (from === undefined) return;
    this.#goTo(v === null ? this.#trailOf(from)[0] : this.#nearest(this.#trailOf(v), v));
    this.announceSelection(`The arrows walk along ${TRAILS[this.trail]}. `);
  }

  /** @param {number} v */
  #enter(v) {
    const { chart } = this;
    if (chart.editor?.canMove(v)) {
      chart.editor.pickUp(v, null);
      chart.announce(
        `Picked up ${chart.shop.labels[v]}. Arrows choose a place, Enter drops it there.`,
      );
    } else if (chart.listens("click")) chart.activate(v, 0);
  }

  /** @param {Editor} editor @param {number} across places @param {number} down machines */
  #carry(editor, across, down) {
    if (!editor.carried?.place) return;
    const { places, place } = editor.carried;
    const machines = [...places.keys()];
    const machine = machines[machines.indexOf(place.machine) + down] ?? place.machine;
    const row = places.get(machine) ?? [];
    const at = row.findIndex(({ predecessor }) => predecessor === place.predecessor);
    const next =
      machine === place.machine
        ? row[Math.min(Math.max(at + across, 0), row.length - 1)]
        : (editor.placeAt(machine, gapTime(editor.schedule, place)) ?? place);
    editor.preview(next);
    const time = gapTime(editor.schedule, next);
    this.chart.viewport.reveal([time, time]);
    this.chart.surface.revealLane(machine);
    this.chart.announce(`${editor.note().rows.join(". ")}.`);
  }
}
