// From a drawing in SVG to a file of a given size on paper.

const PIXELS_TO_AN_INCH = 96; // as CSS defines them
const PNG_DOTS_TO_AN_INCH = 300;

/** @param {string} svg @param {number} width in millimetres @param {number} height 0 for the drawing's own */
export function atSize(svg, width, height) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const [across, down] = ["width", "height"].map((name) => Number(root.getAttribute(name)));
  root.setAttribute("viewBox", `0 0 ${across} ${down}`);
  root.setAttribute("width", `${width}mm`);
  root.setAttribute("height", `${height || ((width * down) / across).toFixed(1)}mm`);
  return new XMLSerializer().serializeToString(root);
}

/** An address that an image can show. @param {string} svg */
export function asImage(svg) {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** @param {string} svg from `atSize` @returns {Promise<Blob>} */
export async function asPng(svg) {
  const image = Object.assign(new Image(), { src: asImage(svg) });
  await image.decode();
  const [width, height] = [image.width, image.height].map((pixels) =>
    Math.round((pixels * PNG_DOTS_TO_AN_INCH) / PIXELS_TO_AN_INCH),
  );
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  /** @type {Blob | null} */
  const file = await new Promise((resolve) => canvas.toBlob(resolve));
  if (!file) throw new Error("This is too large for a PNG. Make it smaller, or save it as SVG.");
  return file;
}
