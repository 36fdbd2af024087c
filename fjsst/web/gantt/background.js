// Long computations, in slices between the frames. A layer asks for a result in every frame, and
// draws without it until it is there.

const SLICE_MILLISECONDS = 4;

/** @typedef {{steps: Generator<void, unknown>, done: boolean, value?: unknown}} Computation */

export class Background {
  /** @type {WeakMap<object, Map<string, Computation>>} */
  #known = new WeakMap();
  /** Those that the latest frame lacked. @type {Set<Computation>} */
  #wanted = new Set();
  #deadline = 0;
  #timer = 0;

  /** @param {() => void} finished */
  constructor(finished) {
    this.finished = finished;
  }

  get busy() {
    return this.#wanted.size > 0;
  }

  /** What no frame asks for any more is left unfinished. */
  beginFrame() {
    this.#wanted.clear();
    this.#deadline = 0;
  }

  /**
   * @template Value
   * @param {object} owner the result is kept for as long as this is
   * @param {string} name
   * @param {() => Generator<void, Value>} begin
   * @returns {Value | undefined}
   */
  result(owner, name, begin) {
    const own = this.#known.get(owner) ?? new Map();
    const computation = own.get(name) ?? { steps: begin(), done: false };
    this.#known.set(owner, own.set(name, computation));
    this.#deadline ||= performance.now() + SLICE_MILLISECONDS;
    if (!this.#work(computation, this.#deadline)) {
      this.#wanted.add(computation);
      this.#timer ||= setTimeout(() => this.#slice());
    }
    return computation.value;
  }

  /** @param {Computation} computation @param {number} deadline */
  #work(computation, deadline) {
    while (!computation.done && performance.now() < deadline) {
      Object.assign(computation, computation.steps.next());
    }
    return computation.done;
  }

  #slice() {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    const done = [...this.#wanted].every((computation) => this.#work(computation, deadline));
    this.#timer = done ? 0 : setTimeout(() => this.#slice());
    if (done) this.finished();
  }
}
