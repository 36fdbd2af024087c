// The browser's half of fjsst/ui/widgets/news.py: fetches a feed, and shows what it brings.

/** @import { Chart } from "../gantt/chart.js" */
/**
 * @typedef {object} News
 * @property {Record<string, string>} slots HTML from the server, in which users' text is escaped
 * @property {Partial<PanelDescription> | null} chart
 * @property {boolean} rerun
 * @property {number} seconds until it is time to ask again
 *
 * @typedef {object} Component
 * @property {{address: string, seconds: number}} data
 * @property {ShadowRoot} parentElement
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

const CLOSED = 204; // the page is being run, and will name another feed
const RETRY_SECONDS = 2;

/** Streamlit may call a component again with the same data. @type {WeakMap<ShadowRoot, string>} */
const following = new WeakMap();

/** @param {number} seconds */
const pause = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));

/** @param {News} news */
function show({ slots, chart }) {
  for (const [name, html] of Object.entries(slots)) {
    const slot = document.querySelector(`[data-slot="${name}"]`);
    if (slot) slot.innerHTML = html;
  }
  if (!chart) return;
  for (const root of document.querySelectorAll(".fjsst-chart")) {
    /** @type {{chart?: Chart}} */ (root).chart?.follow(chart);
  }
}

/**
 * @param {string} address @param {number} seconds @param {() => boolean} wanted
 * @returns {Promise<boolean>} whether the page must run again
 */
async function follow(address, seconds, wanted) {
  await pause(seconds);
  while (wanted()) {
    const answer = await fetch(address);
    if (answer.status === CLOSED) return false;
    /** @type {News} */
    const news = await answer.json();
    if (news.rerun) return true;
    if (wanted()) show(news);
    await pause(news.seconds);
  }
  return false;
}

/** @param {Component} component */
export default function ({ data: { address, seconds }, parentElement, setTriggerValue }) {
  if (following.get(parentElement) === address) return;
  following.set(parentElement, address);
  const wanted = () => parentElement.isConnected && following.get(parentElement) === address;
  follow(address, seconds, wanted)
    // Where the feed cannot be reached, runs of the page show the news instead.
    .catch(() => pause(RETRY_SECONDS).then(() => true))
    .then((rerun) => rerun && wanted() && setTriggerValue("rerun", true));
}
