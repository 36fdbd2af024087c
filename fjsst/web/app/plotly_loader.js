// Fetches plotly.js when a figure first needs it. Gantt charts do without.

import { element } from "../dom.js";

const COMPILE_HINT = "//# allFunctionsCalledOnLoad\n"; // V8 then compiles off the page's thread

/** @type {Promise<any> | null} */
let loading = null;

/**
 * Streamlit gives the file no lifetime, and compresses it anew for each request that has no range.
 * Its address names its version, so any cached copy will do; and on loopback, plain is quicker.
 * @param {string} url
 */
async function fetchLibrary(url) {
  const local = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
  const response = await fetch(
    url,
    local ? { headers: { Range: "bytes=0-" } } : { cache: "force-cache" },
  );
  if (!response.ok) throw new Error(response.statusText);
  return new Blob([COMPILE_HINT, await response.blob()], { type: "text/javascript" });
}

/** @param {Blob} blob */
function runScript(blob) {
  const src = URL.createObjectURL(blob);
  return new Promise((onload, onerror) => {
    element("script", document.head, { src, onload, onerror });
  }).finally(() => URL.revokeObjectURL(src));
}

/** @param {string} url */
export function loadPlotly(url) {
  loading ??= fetchLibrary(url)
    .then(runScript)
    .then(() => window.Plotly)
    .catch(() => {
      loading = null;
      throw new Error("The chart library did not load. Reload the page.");
    });
  return loading;
}
