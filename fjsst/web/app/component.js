// The Streamlit component of a chart. Streamlit sends this text with every chart, so all it does
// is to wait for loader.js, which comes once, and to hand over to mount.js.

/** @param {unknown} component */
export default async function (component) {
  if (!Object.hasOwn(window, "fjsstImport")) {
    await new Promise((done) => window.addEventListener("fjsst-installed", done, { once: true }));
  }
  const { mount } = await window.fjsstImport("app/mount.js");
  return mount(component);
}
