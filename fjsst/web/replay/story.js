// The words of a stage. A screen reader says each change, unless the film is playing.

import { element } from "../dom.js";
import { aboutBlock } from "../gantt/words.js";

/** @import { View } from "../gantt/view.js" */
/** @import { Shot } from "./film.js" */

/** Which blocks are not yet ordered, and what ordering would save; nothing until all are known. @param {View} view */
function aboutOrder(view) {
  const { schedule } = view;
  const savings = schedule.blocks.map((block) => view.saving(block));
  if (savings.includes(undefined)) return "";
  const [block, ...others] = schedule.blocks.filter(({ number }) => savings[number - 1]?.setups);
  if (!block) return "Every block is ordered: 2-opt finds nothing to save in an interior.";
  const state = aboutBlock(schedule, block, savings[block.number - 1]).at(-1) ?? "";
  const [which, rest] = [
    others.length > 1 ? "are blocks" : "is block",
    others.map((b) => b.number),
  ];
  const more = others.length ? ` Nor ${which} ${rest.join(", ")}.` : "";
  return `Block ${block.number} is ${state[0].toLowerCase()}${state.slice(1)}.${more}`;
}

export class Story {
  /** The detail that the state of the blocks is added to, at the stages that tell it. @type {string | null} */
  #opening = null;

  /** @param {Element} parent */
  constructor(parent) {
    this.root = element("div", parent, { className: "fjsst-story", role: "status" });
    this.headline = element("p", this.root);
    this.detail = element("p", this.root);
  }

  /** @param {Shot} shot */
  show({ iteration, stage, step }) {
    const [headline, detail] = step.description.captions[stage];
    this.#opening = stage === "before" || stage === "ordering" ? detail : null;
    setText(this.headline, `Iteration ${iteration.toLocaleString("en")}: ${headline}`);
    if (this.#opening === null) setText(this.detail, detail);
  }

  /** The chart works out the savings between its frames, so this is called with each. @param {View} view */
  complete(view) {
    if (this.#opening !== null) setText(this.detail, `${this.#opening} ${aboutOrder(view)}`.trim());
  }
}

/** The same text again would be laid out, and spoken, again. @param {Element} node @param {string} text */
export function setText(node, text) {
  if (node.firstChild?.nodeValue === text) return;
  if (node.firstChild) node.firstChild.nodeValue = text;
  else node.append(text);
}
