// The film's buttons and keys.

import { button, element } from "../dom.js";
import { Scrubber } from "./curves.js";
import { setText } from "./story.js";

/** @import { Film } from "./film.js" */

/** Iterations a second. @type {Record<string, number>} */
const SPEEDS = { Slow: 1 / 20, Steady: 1 / 10, Fast: 1 / 3, "4 a second": 4, "20 a second": 20 };
/** @type {Record<Stage, string>} */
const STAGE_NAMES = {
  before: "Path",
  ordering: "Ordering",
  candidates: "Candidates",
  choice: "Choice",
  after: "Move",
};
const USES_KEYS = "input, textarea, select, [contenteditable], [role=dialog]";

/** Kept from one run to the next. */
let chosenSpeed = "Steady";

/** Of the film's own controls, only a field with a number in it keeps the keys. @param {Element} target */
function usesKeys(target) {
  if (!target.closest(".fjsst-film")) return target.closest(USES_KEYS) !== null;
  return target instanceof HTMLInputElement && target.value !== "";
}

export class Controls {
  /** @param {Element} parent @param {Film} film @param {AbortSignal} signal ends the keys */
  constructor(parent, film, signal) {
    this.film = film;
    const row = element("div", parent, { className: "fjsst-controls" });
    if (film.hasServer) element("h3", row, { textContent: "Replay" });
    /** By the key's name in lower case. @type {Record<string, () => void>} */
    this.keys = { ",": () => film.goByStages(-1), ".": () => film.goByStages(1) };
    this.play = this.#button(row, "Play", "P", "P", () => film.toggle());
    this.play.className = "play";
    this.back = this.#button(row, "Back", "ArrowLeft", "←", () => film.goBy(-1));
    this.next = this.#button(row, "Next", "ArrowRight", "→", () => film.goBy(1));
    this.improvement = this.#button(row, "Next improvement", "N", "N", () => {
      film.goTo(film.store.nextImprovement(film.iteration) ?? film.iteration);
    });
    this.scrubber = new Scrubber(row, film.store, (iteration) => film.goTo(iteration));
    const field = element("input", row, { type: "number", placeholder: "Go to…" });
    field.ariaLabel = "Go to iteration";
    field.onkeydown = ({ key }) => {
      if (key !== "Enter" || !field.value) return;
      film.goTo(Math.round(field.valueAsNumber));
      field.value = "";
    };

    const second = element("div", parent, { className: "fjsst-controls" });
    const group = element("div", second, { className: "fjsst-stages", role: "group" });
    group.ariaLabel = "Stage of the iteration";
    this.stages = film.stages.map((stage) =>
      button(group, STAGE_NAMES[stage], "The keys , and . step through the stages", () =>
        film.goTo(film.iteration, stage),
      ),
    );
    const speed = element("select", second, { ariaLabel: "Speed" });
    for (const text of Object.keys(SPEEDS)) element("option", speed, { text });
    speed.value = chosenSpeed;
    speed.onchange = () => {
      chosenSpeed = speed.value;
      film.refresh();
    };
    if (film.hasServer) {
      const title = "Open the schedule in the chart on the What if page";
      button(second, "Change it yourself", title, () => film.edit()).className = "edit";
    }
    document.addEventListener("keydown", (event) => this.#pressed(event), { signal });
  }

  /** In iterations a second. */
  get speed() {
    return SPEEDS[chosenSpeed];
  }

  /** @param {Element} row @param {string} text @param {string} key @param {string} symbol @param {() => void} act */
  #button(row, text, key, symbol, act) {
    const made = Object.assign(button(row, "", `Key: ${symbol}`, act), { ariaKeyShortcuts: key });
    element("span", made, { textContent: text });
    element("kbd", made, { textContent: symbol, ariaHidden: "true" });
    this.keys[key.toLowerCase()] = act;
    return made;
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    const act = this.keys[key?.toLowerCase()];
    const taken = event.defaultPrevented || (target instanceof Element && usesKeys(target));
    if (!act || taken || altKey || ctrlKey || metaKey || !this.play.isConnected) return;
    event.preventDefault();
    act();
  }

  /** A button that has nothing to do is only marked so, or it would drop the keyboard's focus. */
  update() {
    const { iteration, stage, playing, run, store, stages } = this.film;
    setText(this.play.children[0], playing ? "Pause" : "Play");
    this.back.ariaDisabled = String(iteration === run.first);
    this.next.ariaDisabled = String(iteration === run.last);
    this.improvement.ariaDisabled = String(!store.nextImprovement(iteration));
    this.scrubber.show(iteration);
    for (const [at, each] of this.stages.entries()) each.ariaPressed = String(stages[at] === stage);
  }
}
