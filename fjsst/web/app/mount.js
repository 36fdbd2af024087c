// Puts a chart into a Streamlit component: the browser's half of fjsst/ui/widgets/chart.py.
// Streamlit calls this on every change of data, so the chart is made once and kept.

import { Chart } from "../gantt/chart.js";
import { openShop } from "../model/shop.js";
import { FigureView } from "./figure_view.js";
import { Outbox } from "./outbox.js";

/** @import { Shop } from "../model/shop.js" */
/** @import { FigureData } from "./figure_view.js" */
/** @import { Receipt } from "./outbox.js" */
/**
 * @typedef {object} Component
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 * @property {{receipt: string, shop?: string, gantt?: string} & FigureData} data
 */

const MOST_SHOPS = 4;
const RELEASE_MILLISECONDS = 1000;

/** The server describes an instance once, and again if asked. @type {Map<string, Shop>} */
const shops = new Map();
/** @type {WeakMap<HTMLElement, Mounted>} */
const mounted = new WeakMap();

class Mounted {
  /** @type {Chart | FigureView | null} */
  view = null;
  #shown = "";

  /** @param {Component} component */
  constructor(component) {
    this.component = component;
    this.outbox = new Outbox(
      (message) => this.component.setStateValue("events", message),
      (waiting) => component.parentElement.toggleAttribute("data-unanswered", waiting),
    );
  }

  /** @param {Component} component */
  update(component) {
    this.component = component;
    const { data, parentElement } = component;
    this.outbox.acknowledge(/** @type {Receipt} */ (JSON.parse(data.receipt)));
    if (this.view && !this.view.root.isConnected) this.#replace(null);
    if (data.gantt) {
      if (data.shop) remember(data.subject, data.shop);
      this.#showGantt(data.subject, data.gantt, data.receipt);
    } else {
      if (!(this.view instanceof FigureView))
        this.#replace(new FigureView(parentElement, this.outbox));
      this.outbox.subject = data.subject;
      /** @type {FigureView} */ (this.view).update(data);
    }
  }

  /** @param {string} shopId @param {string} description @param {string} receipt */
  #showGantt(shopId, description, receipt) {
    const { view, outbox } = this;
    const shop = shops.get(shopId);
    outbox.subject = shopId;
    if (view instanceof Chart && view.shop.id === shopId) {
      if (description + receipt !== this.#shown) view.update(JSON.parse(description));
    } else if (shop) {
      this.#replace(new Chart(this.component.parentElement, shop, JSON.parse(description), outbox));
    } else if (!outbox.unanswered().some(({ type }) => type === "shop")) {
      this.#replace(null);
      outbox.send({ type: "shop" });
    }
    this.#shown = description + receipt;
  }

  /** @param {Chart | FigureView | null} view */
  #replace(view) {
    this.view?.remove();
    this.view = view;
  }

  releaseIfRemoved() {
    if (this.component.parentElement.isConnected) return;
    this.#replace(null);
    this.outbox.close();
  }
}

/** @param {string} id @param {string} description */
function remember(id, description) {
  const shop = shops.get(id) ?? openShop(JSON.parse(description));
  shops.delete(id);
  shops.set(id, shop);
  if (shops.size > MOST_SHOPS) shops.delete([...shops.keys()][0]);
}

/** @param {Component} component */
export function mount(component) {
  const chart = mounted.get(component.parentElement) ?? new Mounted(component);
  mounted.set(component.parentElement, chart);
  chart.update(component);
  return () => setTimeout(() => chart.releaseIfRemoved(), RELEASE_MILLISECONDS);
}
