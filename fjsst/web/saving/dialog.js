// The SVG and PNG buttons of a chart, and the dialog in which its figure for a paper is set up.

import { button, element, saveFile } from "../dom.js";
import { asImage, asPng, atSize } from "./files.js";

/**
 * What to draw, in pixels at which ordinary text is `TEXT_PIXELS` high. The file scales it.
 * @typedef {{width: number, height: number | null, grey: boolean}} Page
 * @typedef {{draw(page: Page): string | Promise<string>, file(): string}} Drawing gives SVG
 */

export const PAPER_FONT = "Helvetica, Arial, sans-serif"; // a saved file cannot load the app's own
const TEXT_PIXELS = 13;
const MILLIMETRES_TO_A_POINT = 25.4 / 72;
const FIELDS = /** @type {const} */ ([
  ["width", "Width (mm)", { min: "40", max: "600", required: true }],
  ["height", "Height (mm)", { min: "20", max: "600", placeholder: "to fit" }],
  ["font", "Font size (pt)", { min: "4", max: "36", required: true }],
]);

/** The figures of one paper should match, so all charts share the last choice. */
const chosen = { width: "170", height: "", font: "8", grey: false };

/** @param {Element} row @param {Element} root @param {Drawing} drawing */
export function saveButtons(row, root, drawing) {
  for (const format of /** @type {const} */ (["SVG", "PNG"])) {
    button(row, format, `Save the chart as ${format}`, () => openDialog(root, drawing, format));
  }
}

/** @param {Drawing} drawing */
async function figure(drawing) {
  const millimetres = (Number(chosen.font) * MILLIMETRES_TO_A_POINT) / TEXT_PIXELS; // to a pixel
  const width = Number(chosen.width) / millimetres;
  const height = Number(chosen.height) / millimetres || null;
  const svg = await drawing.draw({ width, height, grey: chosen.grey });
  return atSize(svg, Number(chosen.width), Number(chosen.height));
}

/** @param {Element} root @param {Drawing} drawing @param {"SVG" | "PNG"} format */
function openDialog(root, drawing, format) {
  const dialog = element("dialog", root, { className: "fjsst-save", ariaLabel: "Save the chart" });
  const form = element("form", dialog, { className: "fjsst-tools" });
  const problem = element("p", dialog, { role: "alert" });
  const preview = element("img", dialog, { alt: "The figure as it will be saved" });
  for (const [key, textContent, limits] of FIELDS) {
    const label = element("label", form, { textContent });
    const input = element("input", label, { type: "number", step: "any", ...limits });
    input.value = chosen[key];
    input.oninput = () => {
      if (input.validity.valid) chosen[key] = input.value;
    };
  }
  const label = element("label", form, { textContent: "Greyscale" });
  const grey = element("input", label, { type: "checkbox", checked: chosen.grey });
  grey.oninput = () => Object.assign(chosen, { grey: grey.checked });
  element("button", form, { type: "submit", textContent: `Save as ${format}` });
  button(form, "Cancel", "Close without saving", () => dialog.close());

  let queue = Promise.resolve();
  /** One after another, so that the last choice is the one shown. @param {(svg: string) => unknown} use */
  function withFigure(use) {
    queue = queue.then(async () => {
      try {
        await use(await figure(drawing));
        problem.textContent = "";
      } catch (error) {
        problem.textContent = /** @type {Error} */ (error).message;
      }
    });
  }

  const show = () => withFigure((svg) => Object.assign(preview, { src: asImage(svg) }));
  form.oninput = show;
  form.onsubmit = (event) => {
    event.preventDefault();
    withFigure(async (svg) => {
      const file = format === "PNG" ? await asPng(svg) : new Blob([svg], { type: "image/svg+xml" });
      saveFile(file, `${drawing.file()}.${format.toLowerCase()}`);
      dialog.close();
    });
  };
  dialog.onkeydown = (event) => event.stopPropagation(); // keys here are not the page's shortcuts
  dialog.onclose = () => dialog.remove();
  dialog.showModal();
  show();
}
