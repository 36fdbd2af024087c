// One schedule to edit with no server: this keeps the versions, and saves the one in view.

import { byId, saveFile } from "../dom.js";
import { Chart } from "../gantt/chart.js";
import { changes, move, whyNot } from "../gantt/words.js";
import { scheduleFile } from "../model/schedule_file.js";

/** @import { Editor } from "../gantt/editor.js" */
/** @import { Schedule } from "../model/schedule.js" */
/** @import { Shop } from "../model/shop.js" */

/** @implements {Host} */
export class Handout {
  position = 0;

  /** @param {Element} parent @param {Shop} shop @param {ChartDescription} description */
  constructor(parent, shop, description) {
    this.description = { ...description, listens: ["move", "undo", "redo"] };
    this.chart = new Chart(parent, shop, this.description, this);
    /** @type {{schedule: Schedule, place: Place | null}[]} */
    this.versions = [{ schedule: this.chart.panels[0].described, place: null }];
    for (const type of ["undo", "redo"]) byId(type).onclick = () => this.send({ type });
    document.addEventListener("keydown", (event) => this.chart.keyboard.undoOrRedo(event));
    byId("save").onclick = () => {
      const text = scheduleFile(this.versions[this.position].schedule);
      saveFile(new Blob([text], { type: "application/json" }), `${description.file}.json`);
    };
  }

  unanswered() {
    return [];
  }

  /** @param {ChartEvent} event */
  send(event) {
    if (event.type === "undo") this.#show(this.position - 1, "Undid moving");
    if (event.type === "redo") this.#show(this.position + 1, "Redid moving");
    if (event.type !== "move") return;
    const { schedule, refusal } = /** @type {Editor} */ (this.chart.editor);
    const place = /** @type {Place & ChartEvent} */ (event);
    if (refusal) {
      const reasons = whyNot(schedule, place, refusal).join(". ");
      byId("news").textContent = `Refused: moving ${move(schedule.shop, place)}. ${reasons}.`;
      return;
    }
    this.versions.splice(this.position + 1, Infinity, { schedule, place });
    this.#show(this.position + 1, "Moved");
  }

  /** @param {number} position @param {string} action */
  #show(position, action) {
    const { versions, description } = this;
    const place = versions[Math.max(position, this.position)]?.place;
    if (!versions[position] || !place) return;
    const [before, { schedule }] = [versions[this.position].schedule, versions[position]];
    this.position = position;
    this.chart.update({
      ...description,
      panels: [{ ...description.panels[0], schedule, cause: place.operation }],
      // On an axis that keeps its length, a gain shows.
      horizon: Math.max(...versions.slice(0, position + 1).map((each) => each.schedule.makespan)),
    });
    const effects = changes(before, schedule, description.editing?.objectives ?? []).join(". ");
    byId("news").textContent = `${action} ${move(schedule.shop, place)}. ${effects}.`;
    byId("undo").toggleAttribute("disabled", position === 0);
    byId("redo").toggleAttribute("disabled", position === versions.length - 1);
  }
}
