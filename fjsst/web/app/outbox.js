// Carries a chart's events to the server, each once and in order: see fjsst/ui/widgets/events.py.
// Events are numbered, and every message holds all that the server has not yet acknowledged.

const RESEND_MILLISECONDS = 4000;

/** @typedef {{sender: string, number: number} | null} Receipt */

export class Outbox {
  /** Tells this chart's numbers from those of an earlier one in its place. */
  sender = Math.random().toString(36).slice(2);
  /** @type {(ChartEvent & {number: number})[]} */
  #sent = [];
  /** Those that wait for a pause, by type. @type {Map<string, ChartEvent>} */
  #held = new Map();
  /** The instance that the chart shows. */
  subject = "";
  #count = 0;
  #messages = 0;
  #timer = 0;

  /** @param {(message: object) => void} deliver @param {(waiting: boolean) => void} report */
  constructor(deliver, report) {
    this.deliver = deliver;
    this.report = report;
  }

  /** @param {ChartEvent} event */
  send(event, delay = 0) {
    this.#held.delete(event.type);
    this.#held.set(event.type, { ...event, subject: this.subject });
    this.report(true);
    if (delay) this.#flushAfter(delay);
    else this.#flush();
  }

  unanswered() {
    return [...this.#sent, ...this.#held.values()];
  }

  /** @param {Receipt} receipt */
  acknowledge(receipt) {
    if (receipt?.sender !== this.sender) return;
    this.#sent = this.#sent.filter(({ number }) => number > receipt.number);
    if (this.unanswered().length === 0) this.close();
  }

  close() {
    clearTimeout(this.#timer);
    this.report(false);
  }

  /** @param {number} milliseconds */
  #flushAfter(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#flush(), milliseconds);
  }

  #flush() {
    for (const event of this.#held.values()) this.#sent.push({ ...event, number: ++this.#count });
    this.#held.clear();
    // The count makes each message new, or Streamlit would not pass a repeated one on.
    this.deliver({ sender: this.sender, message: ++this.#messages, events: this.#sent });
    this.#flushAfter(RESEND_MILLISECONDS);
  }
}
