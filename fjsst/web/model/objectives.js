// What a schedule can be judged by. It follows fjsst/model/objectives.py.

/** @import { Shop } from "./shop.js" */

/**
 * All five, in the user's units.
 * @param {Timetable & {shop: Shop, makespan: number}} schedule
 * @returns {Record<string, number>}
 */
export function objectives({ shop, end, setup, teardown, makespan }) {
  let [tardiness, late, flow, setups] = [0, 0, 0, 0];
  shop.routes.forEach((route, job) => {
    const done = end[route[route.length - 1]];
    const overrun = Math.max(done - (shop.due[job] ?? done), 0);
    tardiness += shop.weight[job] * overrun;
    late += overrun ? shop.weight[job] : 0;
    flow += shop.weight[job] * (done - shop.release[job]);
  });
  for (let v = 0; v < shop.size; v++) setups += setup[v] + teardown[v];
  return {
    makespan: makespan / shop.scale,
    tardiness: tardiness / (shop.scale * shop.weightScale),
    late: late / shop.weightScale,
    flow: flow / (shop.scale * shop.weightScale),
    setup: setups / shop.scale,
  };
}
