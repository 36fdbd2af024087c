// A block as a row of buttons, two of which reverse the stretch between them. The stretch is seen
// to flip, beside the cells of the setup matrix that it gives up and takes on.

import { button, element, wantsLessMotion } from "../dom.js";
import { time } from "../gantt/words.js";

/** @import { Chart } from "../gantt/chart.js" */
/**
 * See fjsst/plots/lessons/reversal.py. Orders and `setups` go by position in `members`.
 * @typedef {object} Reversal
 * @property {{operation: number, label: string, fill: string, ink: string}[]} members
 * @property {(number | null)[][]} setups null where the change is forbidden
 * @property {number[]} before
 * @property {number[]} after
 */

const FLIP = { duration: 1100, easing: "ease-in-out" };

/** @param {number[]} order */
const changesOf = (order) => order.slice(1).map((to, at) => [order[at], to]);

/** @param {number[]} order @param {number} from @param {number} to */
const follows = (order, from, to) => order[order.indexOf(from) + 1] === to;

/** A class of learn.css. @param {Reversal} reversal @param {number} from @param {number} to */
function fate({ before, after }, from, to) {
  const [was, is] = [follows(before, from, to), follows(after, from, to)];
  return was && is ? "in-use" : was ? "given-up" : is ? "taken-on" : "";
}

class ReversalBoard {
  #shown = "";
  /** The end of a stretch that waits for the other. @type {HTMLElement | null} */
  #held = null;

  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.root = element("div", chart.root, { className: "fjsst-reversal" });
    chart.root.prepend(this.root);
  }

  /** @param {Reversal} reversal */
  update(reversal) {
    const [was, is] = [this.#shown, JSON.stringify(reversal)];
    if (was === is) return;
    const focused = this.root.querySelector(":focus")?.getAttribute("value");
    [this.#shown, this.#held] = [is, null];
    this.root.replaceChildren();
    const stretch = this.#chain(reversal);
    this.#matrix(reversal);
    this.#ledger(reversal);
    for (const each of this.root.querySelectorAll("button")) {
      if (each.value === focused) each.focus({ preventScroll: true });
    }
    if (!was || !stretch || wantsLessMotion()) return;
    // Turned over, the new order is the old one. Its writing turns the other way, to stay legible.
    for (const part of [stretch, ...stretch.querySelectorAll("button, b")]) {
      const depth = part === stretch ? "perspective(500px) " : "";
      part.animate({ transform: [`${depth}rotateY(180deg)`, `${depth}rotateY(0deg)`] }, FLIP);
    }
  }

  /** @param {Reversal} reversal @param {number} from @param {number} to */
  #setup({ setups }, from, to) {
    const ticks = setups[from][to];
    return ticks === null ? "×" : time(this.chart.shop, ticks);
  }

  /** Returns the element of the reversed stretch, if there is one. @param {Reversal} reversal */
  #chain(reversal) {
    const { members, before, after } = reversal;
    const row = element("div", this.root, { className: "chain" });
    /** @param {number} member @param {number} at */
    const moved = (member, at) => before[at] !== member;
    const [low, high] = [after.findIndex(moved), after.findLastIndex(moved)];
    /** @type {HTMLElement | null} */
    let stretch = null;
    for (const [at, member] of after.entries()) {
      if (at) {
        const className = `change ${fate(reversal, after[at - 1], member)}`;
        const arrow = element("span", (at <= high && stretch) || row, { className });
        element("b", arrow, { textContent: this.#setup(reversal, after[at - 1], member) });
        arrow.append("→");
      }
      if (at === low) stretch = element("span", row, { className: "stretch" });
      const { operation, label, fill, ink } = members[member];
      const name = this.chart.shop.labels[operation];
      const box = button((at <= high && stretch) || row, label, name, () => this.#pick(box));
      const disabled = at === 0 || at === after.length - 1;
      Object.assign(box, { value: operation, disabled, ariaPressed: disabled ? null : "false" });
      Object.assign(box.style, { background: fill, color: ink });
    }
    return stretch;
  }

  /** @param {HTMLButtonElement} box */
  #pick(box) {
    const held = this.#held;
    this.#held = held ? null : box;
    (held ?? box).ariaPressed = String(!held);
    if (!held || held === box) return;
    const ends = [held, box].map((end) => Number(end.getAttribute("value")));
    this.chart.host.send({ type: "reverse", ends });
  }

  /** Nothing leaves the last or enters the first. @param {Reversal} reversal */
  #matrix(reversal) {
    const { members } = reversal;
    const table = element("table", this.root, { ariaLabel: "Setups, from a row to a column" });
    const head = table.insertRow();
    element("th", head, { textContent: "from \\ to" });
    for (const { label } of members.slice(1)) element("th", head, { textContent: label });
    for (const [from, { label }] of members.slice(0, -1).entries()) {
      const row = table.insertRow();
      element("th", row, { textContent: label });
      for (let to = 1; to < members.length; to++) {
        const textContent = from === to ? "" : this.#setup(reversal, from, to);
        element("td", row, { textContent, className: fate(reversal, from, to) });
      }
    }
  }

  /** The sums of the marked cells. @param {Reversal} reversal */
  #ledger(reversal) {
    const list = element("div", this.root, { className: "ledger" });
    const { before, after, setups } = reversal;
    /** @type {[string, string, number[]][]} */
    const entries = [
      ["given-up", "Gives up", before],
      ["taken-on", "Takes on", after],
      ["in-use", `${before}` === `${after}` ? "In use" : "Keeps", after],
    ];
    for (const [className, words, order] of entries) {
      const cells = changesOf(order).filter(([from, to]) => fate(reversal, from, to) === className);
      if (!cells.length) continue;
      const terms = cells.map(([from, to]) => this.#setup(reversal, from, to));
      const total = cells.reduce((sum, [from, to]) => sum + (setups[from][to] ?? Number.NaN), 0);
      const summed = cells.length > 1 && !Number.isNaN(total);
      const sum = summed ? ` = ${time(this.chart.shop, total)}` : "";
      element("p", list, { className, textContent: `${words} ${terms.join(" + ")}${sum}` });
    }
  }

  remove() {
    this.root.remove();
  }
}

/** @param {Chart} chart */
export default (chart) => new ReversalBoard(chart);
