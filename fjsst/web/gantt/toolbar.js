// The row beneath the chart, and the list of gestures and keys.

import { button, element } from "../dom.js";
import { saveButtons } from "../saving/dialog.js";
import { ganttSvg } from "../saving/gantt_figure.js";
import { KEYS } from "./keyboard.js";
import { Search } from "./search.js";
import { toggleFolding } from "./time_scale.js";
import { counted } from "./words.js";

/** @import { Chart } from "./chart.js" */

/** @type {typeof KEYS} */
const GESTURES = [
  ["Drag a bar", "Move the operation", true],
  ["Drag elsewhere", "Zoom in; double-click to zoom out"],
  ["Ctrl+wheel, pinch", "Zoom"],
  ["Shift+wheel, drag the axis", "Pan"],
];

export class Toolbar {
  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    /** A feature may add controls of its own here. */
    this.row = element("div", chart.root, { className: "fjsst-tools" });
    const { row } = this;
    this.hint = element("span", row, { className: "fjsst-hint" });
    const rare = element("div", row, { className: "fjsst-rare" });
    saveButtons(rare, chart.root, {
      draw: (page) => ganttSvg(chart, page),
      file: () => chart.description.file,
    });
    this.helpButton = button(rare, "?", "Gestures and keys", () => this.toggleHelp());
    Object.assign(this.helpButton, { ariaLabel: "Gestures and keys", ariaExpanded: "false" });
    this.unfold = button(row, "", "Machines on which nothing runs", () => {
      chart.folding.open = !chart.folding.open;
      this.update();
    });
    this.foldTime = button(row, "", "The time in which no machine works", toggleFolding);
    this.foldTime.hidden = true;
    this.zoomOut = button(row, "Zoom out", "Show the whole chart", () => {
      chart.viewport.zoomTo(null);
    });
    this.search = new Search(chart, row);
    this.colouring = element("select", row, { ariaLabel: "Colour by" });
    for (const { name } of chart.shop.colourings) {
      element("option", this.colouring, { value: name, textContent: `Colour by ${name}` });
    }
    this.colouring.onchange = () => {
      chart.colourBy = this.colouring.value;
      chart.redraw();
    };
    this.help = element("dl", chart.root, { className: "fjsst-help", hidden: true });
    this.help.onclick = () => this.toggleHelp();
  }

  /** After a new description. */
  update() {
    const { description, editor, folding, shop, surface } = this.chart;
    const { colouring, hide, schedule } = description.panels[0];
    this.row.hidden = !description.tools;
    this.hint.textContent = editor
      ? "Drag a bar to move it, or empty space to zoom"
      : "Drag to zoom, double-click to zoom out";
    const unused = folding.unused(shop.machines.length);
    this.unfold.hidden = unused === 0;
    this.unfold.textContent = `${folding.open ? "Hide" : "Show"} ${counted(unused, "unused machine")}`;
    this.colouring.hidden = typeof colouring !== "string";
    const explains =
      schedule.path.length > 0 && !(hide.includes("path") && hide.includes("blocks"));
    for (const option of this.colouring.options)
      option.disabled = option.value === "slack" && !explains;
    if (!explains && this.chart.colourBy === "slack") this.chart.colourBy = null;
    if (typeof colouring === "string") this.colouring.value = this.chart.colourBy ?? colouring;
    surface.scroller.ariaLabel = `${description.name}. Arrows walk along it; ? lists the keys.`;
    this.search.update();
  }

  afterFrame() {
    const { viewport, timeScale } = this.chart;
    this.zoomOut.hidden = viewport.window === null;
    this.foldTime.hidden = !(timeScale.closed.offStart[0] < viewport.whole[1]);
    const label = `${timeScale.folded ? "Show" : "Fold"} off time`;
    if (this.foldTime.textContent !== label) this.foldTime.textContent = label;
  }

  toggleHelp() {
    const { help, chart } = this;
    help.hidden = !help.hidden;
    this.helpButton.ariaExpanded = String(!help.hidden);
    help.replaceChildren();
    const listed = [...GESTURES, ...KEYS].filter(([, , edits]) => chart.editor || !edits);
    for (const [keys, meaning] of listed) {
      element("dt", help, { textContent: keys });
      element("dd", help, { textContent: meaning });
    }
    if (!help.hidden) chart.announce(listed.map(([keys, what]) => `${keys}: ${what}.`).join(" "));
  }
}
