// The offline page: see fjsst/plots/compare/offline_page.py.

import { byId } from "../dom.js";
import { Chart } from "../gantt/chart.js";
import { openShop } from "../model/shop.js";
import { Handout } from "./handout.js";

/** @type {{shop: ShopDescription, schedules: ChartDescription, differences: ChartDescription | null, curves: Record<string, object>}} */
const data = JSON.parse(byId("data").textContent);
const shop = openShop(data.shop);
const darkness = matchMedia("(prefers-color-scheme: dark)");

function drawCurves() {
  const twins = new Map(Object.entries(darkness.matches ? shop.theme.dark : {}));
  const config = { displayModeBar: false, showTips: false, responsive: true };
  const drawn = Object.entries(data.curves).map(([axis, curves]) => {
    const figure = JSON.parse(JSON.stringify(curves), (_, value) => twins.get(value) ?? value);
    return window.Plotly.react(`by-${axis}`, { ...figure, config });
  });
  return Promise.all(drawn);
}

if (data.schedules.editing) {
  new Handout(byId("gantt"), shop, data.schedules);
} else {
  const chart = new Chart(byId("gantt"), shop, data.schedules, { send() {}, unanswered: () => [] });
  const { schedules, differences } = data;
  const box = /** @type {HTMLInputElement} */ (byId("differences"));
  if (differences) box.onchange = () => chart.update(box.checked ? differences : schedules);
}
darkness.addEventListener("change", drawCurves);
await drawCurves();
document.body.dataset.ready = "true";
