// The Gantt chart in the browser: its state, and what a description or the visitor changes in it.

import { element } from "../dom.js";
import { movedOperation } from "../model/editing.js";
import { Schedule } from "../model/schedule.js";
import { NONE } from "../model/shop.js";
import { Background } from "./background.js";
import { Editor } from "./editor.js";
import { Folding } from "./folding.js";
import { Keyboard } from "./keyboard.js";
import { LAYERS } from "./layers/index.js";
import { Panel } from "./panel.js";
import { Pointer } from "./pointer.js";
import { Surface } from "./surface.js";
import { TimeScale } from "./time_scale.js";
import { Toolbar } from "./toolbar.js";
import { Viewport } from "./viewport.js";

/** @import { Hit } from "../draw/hit.js" */
/** @import { Shop } from "../model/shop.js" */
/** @import { Gesture, Point } from "./gestures.js" */
/** @import { Span } from "./viewport.js" */
/** What the default export of a feature module returns, given the chart.
 * @typedef {{update?(data: any): void, remove?(): void}} Feature */

// The host is told of a zoom, and of a walk by keys, once it has paused this long.
const PAUSE_MILLISECONDS = 300;
// The axis reaches this far beyond the makespan. An editor's previews need more room.
const [HEADROOM, EDITING_HEADROOM] = [1.015, 1.06];
const LIVE_GLIDE = { mostOperations: 100, milliseconds: 150 };

export class Chart {
  /** @type {Panel[]} */
  panels = [];
  layers = [...LAYERS];
  /** @type {Editor | null} */
  editor = null;
  /** @type {number | null} */
  selection = null;
  /** @type {Hit | null} */
  hover = null;
  /** What the search box found. @type {Set<number> | null} */
  found = null;
  /** The visitor's choice of colouring. @type {string | null} */
  colourBy = null;
  /** Groups of shapes that were switched off in the legend. @type {Set<string>} */
  hidden = new Set();
  /** @type {Map<string, Promise<Feature>>} */
  features = new Map();
  /** Set by a feature that decides what the panels show. A new description then brings only its data. */
  directed = false;
  /** The time now, where a feature lets the visitor move it. @type {number | null} */
  now = null;
  /** A feature's own use for a drag in the plot. @type {((at: Point, hit: Hit | null) => Gesture | null) | null} */
  featureGesture = null;
  /** @type {Set<number> | null} */
  #hoverFocus = null;

  /** @param {Element} parent @param {Shop} shop @param {ChartDescription} description @param {Host} host */
  constructor(parent, shop, description, host) {
    this.shop = shop;
    this.description = description;
    this.host = host;
    this.root = Object.assign(element("div", parent, { className: "fjsst-chart" }), {
      chart: this,
    });
    this.folding = new Folding();
    this.timeScale = new TimeScale(shop);
    this.background = new Background(() => this.redraw());
    this.viewport = new Viewport(() => {
      const window = this.viewport.window?.map((ticks) => ticks / shop.scale) ?? null;
      this.#tell({ type: "window", window }, PAUSE_MILLISECONDS);
      this.redraw();
    });
    this.surface = new Surface(this);
    this.toolbar = new Toolbar(this);
    this.pointer = new Pointer(this);
    this.keyboard = new Keyboard(this);
    this.announcer = element("div", this.root, { className: "fjsst-spoken", role: "status" });
    this.update(description);
  }

  /** The frame on the screen. */
  get composition() {
    return this.surface.composition;
  }

  get views() {
    return this.composition?.views ?? [];
  }

  /** The operations that the visitor's action brings out, if any. */
  get focus() {
    const refusal = this.editor?.refusal;
    return refusal ? new Set(refusal.operations) : (this.#hoverFocus ?? this.found);
  }

  /** Whether the host wants to hear of such events. @param {string} type */
  listens(type) {
    return this.description.listens.includes(type);
  }

  /** Shows a new description. What the visitor has done since it was made is kept. @param {ChartDescription} description */
  update(description) {
    if (this.directed) {
      this.description.features = description.features;
      return this.#updateFeatures();
    }
    const first = this.panels.length === 0;
    const before = this.description;
    this.description = description;
    const oldLanes = this.panels.map(({ options }) => options.by);
    this.panels = description.panels.map((options, at) =>
      this.#described(options, this.panels[at]),
    );

    const { editing, window } = description;

    const editable = this.shop.canTime && description.panels[0].by === "machine";
    this.editor = editing && editable ? (this.editor ?? new Editor(this, editing)) : null;
    this.panels.forEach((panel, at) => {
      const edited = at === 0 && editing && this.editor?.update(editing);
      this.#show(panel, edited || panel.described, oldLanes[at] !== panel.options.by);
    });

    /** @param {string} type @param {(of: ChartDescription) => unknown} part */
    const decides = (type, part) =>
      first ||
      (String(part(before)) !== String(part(description)) &&
        !this.host.unanswered().some((event) => event.type === type));
    if (decides("window", (of) => of.window)) {
      const span = /** @type {Span | undefined} */ (window?.map((time) => time * this.shop.scale));
      this.fitAxis(!first, span ?? null);
    } else this.fitAxis(true);
    if (this.listens("select") && decides("select", (of) => of.panels[0].selected)) {
      const wanted = description.panels[0].selected[0] ?? null;
      if (wanted !== null && wanted !== this.selection) this.reveal([wanted]);
      this.selection = wanted;
    }
    this.folding.update(this);
    this.toolbar.update();
    this.#updateFeatures();
    this.redraw();
  }

  /** A running search's next schedule, for a live chart. @param {Partial<PanelDescription>} changes */
  follow(changes) {
    const { live, panels } = this.description;
    if (live) this.update({ ...this.description, panels: [{ ...panels[0], ...changes }] });
  }

  /** @param {PanelDescription} options @param {Panel | undefined} panel the one in its place so far */
  #described(options, panel) {
    const { schedule } = options;
    const same =
      panel?.described.equals(schedule) &&
      `${panel.described.path}` === `${schedule.path}` &&
      panel.described.job === (schedule.job ?? null);
    const described = panel && same ? panel.described : new Schedule(this.shop, schedule);
    return Object.assign(panel ?? new Panel(options, described), { options, described });
  }

  /** @param {Panel} panel @param {Schedule} schedule @param {boolean} otherLanes */
  #show(panel, schedule, otherLanes) {
    if (otherLanes) {
      panel.outlines = null;
      panel.glide(schedule, 0);
    } else if (panel.schedule.equals(schedule)) {
      panel.schedule = schedule;
    } else if (this.description.live) {
      panel.outlines = null;
      panel.glide(
        schedule,
        this.shop.size > LIVE_GLIDE.mostOperations ? 0 : LIVE_GLIDE.milliseconds,
      );
    } else {
      panel.change(schedule, panel.options.cause ?? movedOperation(panel.schedule, schedule));
    }
  }

  #updateFeatures() {
    const wanted = this.description.features;
    for (const [path, feature] of this.features) {
      if (path in wanted) continue;
      feature.then((made) => made.remove?.()).then(() => this.redraw());
      this.features.delete(path);
    }
    for (const [path, data] of Object.entries(wanted)) {
      const feature =
        this.features.get(path) ?? window.fjsstImport(path).then((m) => m.default(this));
      this.features.set(path, feature);
      // A later description may have come while the module loaded.
      const current = () => this.description.features[path] === data;
      feature.then((made) => current() && made.update?.(data)).then(() => this.redraw());
    }
  }

  /** Lets the axis span the schedules. @param {boolean} glide @param {Span | null} window */
  fitAxis(glide, window = this.viewport.window) {
    const schedules = this.panels.map(({ described }) => described);
    if (this.editor) schedules.push(this.editor.schedule);
    const latest =
      Math.max(this.description.horizon, this.shop.now, ...schedules.map((s) => s.makespan)) || 1;
    const earliest = Math.min(
      ...schedules.map((s) => s.setupStart.reduce((a, b) => Math.min(a, b), 0)),
    );
    const end = latest * (this.editor ? EDITING_HEADROOM : HEADROOM);
    const { viewport, description } = this;
    if (description.live) {
      // The axis stays, so the schedule is seen to shrink. Gliding would take the search's time.
      viewport.set([earliest - latest * 0.004, Math.max(end, viewport.whole[1])], window, false);
    } else viewport.set([earliest - latest * 0.004, end], window, glide);
    this.redraw();
  }

  /** @param {ChartEvent} event @param {number} [delay] */
  #tell(event, delay) {
    if (this.listens(event.type)) this.host.send(event, delay);
  }

  /** @param {number | null} operation @param {boolean} passing whether another may follow at once */
  select(operation, passing = false) {
    this.selection = operation === NONE ? null : operation;
    this.editor?.forgetRefusal();
    this.#tell({ type: "select", operation: this.selection }, passing ? PAUSE_MILLISECONDS : 0);
    this.keyboard.announceSelection();
    this.redraw();
  }

  /** A click on a bar, or Enter on it. @param {number} operation @param {number} panel */
  activate(operation, panel) {
    if (this.listens("click")) {
      this.host.send({ type: "click", data: operation, trace: "operations", panel });
    } else {
      this.select(operation === this.selection && !this.editor?.refusal ? null : operation);
    }
  }

  /** Says what lies under the pointer. @param {Hit | null} hit */
  point(hit) {
    const [was, is] = [this.hover, hit].map((at) => at && [at.name, at.id, at.panel].join());
    this.hover = hit;
    if (was === is) return;
    this.#hoverFocus = hit?.focus ? new Set(hit.focus()) : null;
    this.redraw();
  }

  /** Pans and scrolls until these operations are in view. @param {number[]} operations */
  reveal(operations) {
    const { start, end, lane } = this.panels[0].frameOf(this.panels[0].schedule);
    const [starts, ends] = [operations.map((v) => start[v]), operations.map((v) => end[v])];
    this.viewport.reveal([Math.min(...starts), Math.max(...ends)]);
    this.surface.revealLane(lane[operations[0]]);
  }

  /** Has a screen reader say something. @param {string} text */
  announce(text) {
    this.announcer.textContent = text;
  }

  /** Draws the chart in the next frame. */
  redraw() {
    this.surface.request();
  }

  /** @param {number} milliseconds */
  redrawAfter(milliseconds) {
    this.surface.requestAfter(milliseconds);
  }

  remove() {
    for (const feature of this.features.values()) feature.then((made) => made.remove?.());
    this.surface.release();
    this.root.remove();
  }
}
