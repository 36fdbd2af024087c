// The iterations that the browser holds, and which stretch to ask the server for next.

const MOST_STEPS = 400; // those furthest from the visitor are dropped
const BEHIND = 6; // iterations kept ready for Back

/** @typedef {{first: number, count: number, whole: boolean}} StretchRequest */

export class StepStore {
  /** @type {Map<number, StepDescription>} */
  steps = new Map();
  /** The makespan after each iteration. @type {Map<number, number>} */
  #curve = new Map();

  /** @param {RunDescription} run */
  constructor(run) {
    this.run = run;
  }

  /** @param {StretchDescription} stretch @param {number} here the visitor's iteration */
  add({ steps, curve }, here) {
    const nearest = [...this.steps.keys()].sort((a, b) => Math.abs(a - here) - Math.abs(b - here));
    for (const iteration of nearest.slice(MOST_STEPS)) this.steps.delete(iteration);
    for (const step of steps) {
      const known = this.steps.get(step.iteration);
      if (!known || (step.whole && !known.whole)) this.steps.set(step.iteration, step);
    }
    for (const [iteration, makespan] of curve) this.#curve.set(iteration, makespan);
  }

  /** The page of the curve that an iteration lies on. @param {number} iteration @returns {[number, number][]} */
  page(iteration) {
    const { curvePage, first, last } = this.run;
    const start = Math.floor((iteration - 1) / curvePage) * curvePage;
    return Array.from({ length: curvePage + 1 }, (_, at) => start + at)
      .filter((at) => at >= first - 1 && at <= last)
      .map((at) => [at, this.#curve.get(at) ?? 0]);
  }

  /** @param {number} iteration */
  bestAfter(iteration) {
    return this.run.improvements.findLast(([found]) => found <= iteration)?.[1] ?? 0;
  }

  /** @param {number} iteration */
  nextImprovement(iteration) {
    return this.run.improvements.find(([at]) => at > iteration && at <= this.run.last)?.[0];
  }

  /**
   * The most urgent stretch that is lacking, if any.
   * @param {number} here
   * @param {number} ahead how many iterations to hold ready. They are topped up when half are left.
   * @param {boolean} whole whether all candidates of this iteration are wanted
   * @param {boolean} playing if not, a step that is missing comes alone, which is quickest
   * @returns {StretchRequest | undefined}
   */
  lacking(here, ahead, whole, playing) {
    const step = this.steps.get(here);
    if (!step || (whole && !step.whole))
      return { first: here, count: playing && !whole ? ahead : 1, whole };
    if (!ahead) return undefined;
    /** @param {number} from @param {number} count */
    const gap = (from, count) =>
      Array.from({ length: count }, (_, at) => from + at).find(
        (at) => at >= this.run.first && at <= this.run.last && !this.steps.has(at),
      );
    const [next, earlier] = [gap(here + 1, ahead / 2), gap(here - BEHIND / 2, BEHIND / 2)];
    if (next) return { first: next, count: ahead, whole: false };
    if (earlier) {
      const first = gap(here - BEHIND, BEHIND) ?? earlier;
      return { first, count: here - first, whole: false };
    }
    const improvement = gap(this.nextImprovement(here) ?? here, 1);
    return improvement ? { first: improvement, count: 1, whole: false } : undefined;
  }
}
