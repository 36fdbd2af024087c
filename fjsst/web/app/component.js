// The Streamlit component of a chart. Streamlit sends this text with every chart, so all it does
// is to wait for loader.js, which comes once, and to hand over to mount.js.

/** Imports that wait for one module end in any order, so each mounts the latest data. */
const latest = new WeakMap();

/** @param {{parentElement: HTMLElement}} component */
export default async function (component) {
  latest.set(component.parentElement, component);
  if (!Object.hasOwn(window, "fjsstImport")) {
    await new Promise((done) => window.addEventListener("fjsst-installed", done, { once: true }));
  }
  const { mount } = await window.fjsstImport("app/mount.js");
  return mount(latest.get(component.parentElement));
}
