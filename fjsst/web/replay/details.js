// What the film shows on request: the candidates, the tabu list, the curve and the block ordering.

import { element } from "../dom.js";
import { counted, move, number } from "../gantt/words.js";
import { drawCurve } from "./curves.js";
import { trueMakespan } from "./marks.js";
import { setText } from "./story.js";

/** @import { Film, Shot } from "./film.js" */
/** @import { Candidate, Step } from "./step.js" */

const STATUSES = ["all", "allowed", "tabu", "aspirated", "eliminated"];
const KEYS = {
  candidates:
    "Estimate: the longest path through what the move touches. Score: that, plus about a third " +
    "of the processing and setup time added; the lowest that is not tabu wins. True: the makespan " +
    "that would result, which the search never looks at. Aspirated: tabu, but allowed because its " +
    "estimate beats the best so far. Eliminated: it stays inside an interior (Theorem 1).",
  tabu:
    "Neighbours that a move or 2-opt parted may not be joined again for a few iterations, this " +
    "one included. Those in bold red bar a candidate now.",
  curve: "The blue line is the best so far. Click to go to an iteration.",
  reorderings:
    "TS_2OPT reverses each stretch of a block's interior that saves setup time, unless that " +
    "makes a cycle or a longer schedule.",
};

/** @param {Element} parent @param {keyof typeof KEYS} name @param {Partial<HTMLDivElement>} body */
function section(parent, name, body) {
  const root = element("section", parent, { className: `${name}-panel` });
  const header = element("header", root);
  const parts = { header, title: element("span", header), body: element("div", root, body) };
  element("p", root, { textContent: KEYS[name] });
  return parts;
}

/** A table of plain text that scrolls. */
class Listing {
  /** @param {Element} parent @param {keyof typeof KEYS} name @param {string[]} columns @param {number[]} numbers the columns to align right */
  constructor(parent, name, columns, numbers) {
    const { header, title, body } = section(parent, name, { className: "fjsst-list", tabIndex: 0 });
    const table = element("table", body);
    this.header = header;
    this.title = title;
    this.numbers = numbers;
    this.head = element("thead", table);
    this.rows = element("tbody", table);
    this.note = element("p", body);
    this.#fill(this.head, "th", [["", columns]]);
  }

  /** Rows are kept and only their texts changed, which is quick enough for 20 lists a second.
   * @param {HTMLTableSectionElement} part @param {"th" | "td"} tag @param {ListRow[]} rows */
  #fill(part, tag, rows) {
    while (part.rows.length > rows.length) part.deleteRow(-1);
    for (const [number, [className, texts]] of rows.entries()) {
      const row = part.rows[number] ?? part.insertRow();
      row.className = className;
      for (const [at, text] of texts.entries()) {
        const className = this.numbers.includes(at) ? "number" : "";
        setText(row.cells[at] ?? element(tag, row, { className }), String(text));
      }
    }
  }

  /** @param {string} title @param {ListRow[]} rows @param {string} note */
  show(title, rows, note) {
    setText(this.title, title);
    setText(this.note, note);
    this.head.hidden = rows.length === 0;
    this.#fill(this.rows, "td", rows);
  }
}

/** @param {Step} step @param {Candidate} candidate @returns {ListRow} */
function candidateRow({ ordered: { shop }, chosen, description }, candidate) {
  const { status, score, estimate, barring } = candidate;
  const barred = barring.length ? `: ${description.tabu[barring[barring.length - 1]][0]}` : "";
  const told = status + barred;
  const verdict = candidate !== chosen ? told : `★ chosen${barred && `, ${told}`}`;
  // Two decimals more than the times have are enough to tell any two scores apart.
  const scored = score?.toFixed(String(shop.scale).length + 1) ?? "–";
  const cells = [move(shop, candidate), scored, number(estimate), trueMakespan(candidate), verdict];
  return [candidate === chosen ? "chosen" : status, cells];
}

/** @param {number} count */
function andMore(count) {
  return count > 0 ? `And ${count.toLocaleString("en")} more.` : "";
}

export class Details {
  /** @param {Element} parent @param {Film} film */
  constructor(parent, film) {
    this.film = film;
    this.root = element("details", parent);
    element("summary", this.root, { textContent: "The other candidates, and the tabu list" });
    const lists = element("div", this.root, { className: "fjsst-lists" });
    const columns = ["Move", "Score", "Estimate", "True", "Status"];
    this.candidates = new Listing(lists, "candidates", columns, [1, 2, 3]);
    this.status = element("select", this.candidates.header, { ariaLabel: "Candidates shown" });
    for (const value of STATUSES) {
      element("option", this.status, { value, text: value[0].toUpperCase() + value.slice(1) });
    }
    this.tabu = new Listing(lists, "tabu", ["Barred pair", "Iterations left"], [1]);
    this.curve = section(lists, "curve", { className: "fjsst-curve", role: "img" });
    this.curve.title.textContent = "Makespan after each iteration";
    this.reorderings = film.run.ordersBlocks
      ? new Listing(lists, "reorderings", ["Exchange", "Setups", "Outcome", "Makespan"], [1, 3])
      : null;
    this.root.ontoggle = this.status.onchange = () => film.refresh();
  }

  /** @param {Shot} shot */
  show(shot) {
    if (!shot.details) return;
    const { attempts, attempted } = shot.step.description;
    this.#showCandidates(shot);
    this.#showTabu(shot.step);
    drawCurve(this.curve.body, this.film.store, shot, (iteration) => this.film.goTo(iteration));
    const note = attempted ? andMore(attempted - attempts.length) : "No exchange saves setup time.";
    this.reorderings?.show("Block ordering", attempts, note);
  }

  /** @param {Shot} shot */
  #showCandidates(shot) {
    const { step, operation } = shot;
    const { scored, eliminated } = step.description;
    const rows = step.best(this.film.run.mostListed, shot).map((c) => candidateRow(step, c));
    const complete =
      step.candidates.length === scored + eliminated &&
      step.best(Infinity, shot).length === rows.length;
    let note = !rows.length ? "There are none." : complete ? "" : "Only the best are listed.";
    let counts = `${scored.toLocaleString("en")} scored, ${eliminated.toLocaleString("en")} eliminated`;
    if (operation !== null) {
      counts = `only those of ${step.ordered.shop.labels[operation]}`;
      if (!step.ordered.path.includes(operation)) {
        note = "It is not on this critical path, so the search does not try to move it.";
      }
    }
    this.candidates.show(`Candidates: ${counts}`, rows, note);
  }

  /** The newest first, and any older one that bars a candidate. @param {Step} step */
  #showTabu({ description: { tabu }, candidates }) {
    const active = new Set(candidates.flatMap((c) => (c.status === "tabu" ? c.barring : [])));
    const rows = [...tabu.keys()]
      .filter((at) => at >= tabu.length - this.film.run.mostListed || active.has(at))
      .map((at) => /** @type {ListRow} */ ([active.has(at) ? "barring" : "", tabu[at]]))
      .reverse();
    const note = tabu.length ? andMore(tabu.length - rows.length) : "Empty: no move is tabu.";
    this.tabu.show(`Tabu list: ${counted(tabu.length, "pair")}`, rows, note);
  }
}
