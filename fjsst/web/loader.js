// Makes the modules of this folder importable from their text, so that neither the app nor the
// offline page needs a build step or a further request. Imports are relative, and form no cycle.

/** @param {Record<string, string>} sources by path within fjsst/web @param {string} styles */
export function install(sources, styles) {
  if (Object.hasOwn(window, "fjsstImport")) return;
  /** @type {Map<string, string>} */
  const addresses = new Map();

  /** @param {string} path @returns {string} */
  function address(path) {
    if (!addresses.has(path)) {
      const text = sources[path].replace(/ from "(\.[^"]+)";/g, (_, relative) => {
        const imported = new URL(relative, `file:///${path}`).pathname.slice(1);
        return ` from "${address(imported)}";`;
      });
      const blob = new Blob([text, `\n//# sourceURL=fjsst/${path}`], { type: "text/javascript" });
      addresses.set(path, URL.createObjectURL(blob));
    }
    return /** @type {string} */ (addresses.get(path));
  }

  document.head.appendChild(document.createElement("style")).textContent = styles;
  window.fjsstImport = (path) => import(address(path));
  window.dispatchEvent(new Event("fjsst-installed"));
}
