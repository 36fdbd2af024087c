// The views of a comparison on the offline page, and the buttons that choose among them.

import { byId } from "../dom.js";
import { Chart } from "../gantt/chart.js";

/** @import { Shop } from "../model/shop.js" */
/** @typedef {Record<string, {shop: string, chart: ChartDescription}[]>} Views */

/** @param {Views} views @param {string} opening @param {Map<string, Shop>} shops */
export function showComparison(views, opening, shops) {
  /** @type {Chart[]} */
  let charts = [];
  /** Plans of several versions have a chart each, and these zoom together. @type {Host} */
  const host = {
    unanswered: () => [],
    send({ window }) {
      const span = /** @type {[number, number] | null} */ (window);
      for (const chart of charts) {
        const { scale } = chart.shop;
        chart.fitAxis(false, span && [span[0] * scale, span[1] * scale]);
      }
    },
  };

  /** @param {string} view */
  function show(view) {
    const wanted = views[view];
    const kept = wanted.map(({ shop }) => shop).join() === charts.map(({ shop }) => shop.id).join();
    if (!kept) for (const chart of charts.splice(0)) chart.remove();
    charts = wanted.map(({ shop, chart }, at) => {
      if (!kept)
        return new Chart(byId("gantt"), /** @type {Shop} */ (shops.get(shop)), chart, host);
      charts[at].update(chart);
      return charts[at];
    });
  }

  for (const choice of document.querySelectorAll("input[name=view]")) {
    choice.addEventListener("change", () => show(/** @type {HTMLInputElement} */ (choice).value));
  }
  show(opening);
}
