// The offline page: see fjsst/plots/compare/offline_page.py.

import { byId } from "../dom.js";
import { openShop } from "../model/shop.js";
import { showComparison } from "./comparison.js";
import { Handout } from "./handout.js";

/** @import { Views } from "./comparison.js" */

/** @type {{shops: ShopDescription[], handout: ChartDescription | null, views: Views, opening: string, curves: Record<string, object>}} */
const data = JSON.parse(byId("data").textContent);
const shops = new Map(data.shops.map((description) => [description.id, openShop(description)]));
const [shop] = shops.values();
const darkness = matchMedia("(prefers-color-scheme: dark)");

function drawCurves() {
  const twins = new Map(Object.entries(darkness.matches ? shop.theme.dark : {}));
  const config = { displayModeBar: false, showTips: false, responsive: true };
  const drawn = Object.entries(data.curves).map(([key, curves]) => {
    const figure = JSON.parse(JSON.stringify(curves), (_, value) => twins.get(value) ?? value);
    return window.Plotly.react(key, { ...figure, config });
  });
  return Promise.all(drawn);
}

if (data.handout) new Handout(byId("gantt"), shop, data.handout);
else showComparison(data.views, data.opening, shops);
darkness.addEventListener("change", drawCurves);
await drawCurves();
document.body.dataset.ready = "true";
