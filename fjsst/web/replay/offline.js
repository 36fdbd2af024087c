// A stretch of a replay with no server: see fjsst/ui/pages/replay/offline.py.

import { byId } from "../dom.js";
import { Chart } from "../gantt/chart.js";
import { openShop } from "../model/shop.js";

/** @type {{shop: ShopDescription, chart: ChartDescription}} */
const { shop, chart } = JSON.parse(byId("data").textContent);
new Chart(byId("gantt"), openShop(shop), chart, { send() {}, unanswered: () => [] });
