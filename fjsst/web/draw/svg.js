// Writes a picture as an SVG file.

import { hatchTile, symbolOutline } from "./symbols.js";
import { textRows } from "./text.js";

const NAMESPACE = "http://www.w3.org/2000/svg";

/** @param {number} pixels */
const rounded = (pixels) => Math.round(pixels * 100) / 100;

/** @param {string} tag @param {Element | null} parent @param {Record<string, string | number | undefined>} attributes */
function node(tag, parent, attributes) {
  const made = document.createElementNS(NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    made.setAttribute(name, String(typeof value === "number" ? rounded(value) : value));
  }
  parent?.append(made);
  return made;
}

/** @param {Picture} picture @param {Palette} palette */
export function svgText({ width, height, sheets }, palette) {
  const viewBox = `0 0 ${width} ${height}`;
  const root = node("svg", null, { width, height, viewBox, "font-family": palette.font });
  node("rect", root, { width, height, fill: palette.colour(palette.paper) });
  sheets.forEach(({ clip, shapes }, sheet) => {
    node("rect", node("clipPath", root, { id: `clip${sheet}` }), { ...clip });
    const group = node("g", root, { "clip-path": `url(#clip${sheet})` });
    for (const [at, shape] of shapes.entries()) write(group, shape, `hatch${sheet}-${at}`, palette);
  });
  return new XMLSerializer().serializeToString(root);
}

/** @param {Element} parent @param {Shape} shape @param {string} id @param {Palette} palette */
function write(parent, shape, id, palette) {
  /** @param {string | undefined} light */
  const colour = (light) => light && palette.colour(light);
  const group = node("g", parent, {
    "data-name": shape.name,
    fill: colour(shape.fill) ?? "none",
    stroke: shape.width ? colour(shape.stroke) : undefined,
    "stroke-width": shape.width,
    "stroke-dasharray": shape.dash?.join(" ") || undefined,
    opacity: shape.opacity,
  });
  if ("boxes" in shape) {
    if (shape.hatch) {
      const { side, path, width } = hatchTile(shape.hatch);
      const square = { width: side, height: side };
      const tile = node("pattern", parent, { id, patternUnits: "userSpaceOnUse", ...square });
      node("rect", tile, { ...square, fill: colour(palette.paper) });
      node("path", tile, { d: path, stroke: colour(palette.hatch), "stroke-width": width });
      group.setAttribute("fill", `url(#${id})`);
    }
    for (const { x, y, width, height, fill } of shape.boxes) {
      node("rect", group, { x, y, width, height, fill: colour(fill) });
    }
  } else if ("lines" in shape) {
    for (const line of shape.lines)
      node("polyline", group, { points: line.map(rounded).join(" ") });
  } else if ("symbols" in shape) {
    for (const symbol of shape.symbols) {
      const points = symbolOutline(symbol).map(rounded).join(" ");
      node("polygon", group, { points, fill: colour(symbol.fill) });
    }
  } else {
    const anchor = { left: "start", center: "middle", right: "end" }[shape.align ?? "center"];
    group.setAttribute("text-anchor", anchor);
    if (shape.bold) group.setAttribute("font-weight", "700");
    for (const { text, x, y, fill, size = shape.size } of shape.texts) {
      for (const [row, baseline] of textRows(text, y, size)) {
        const attributes = { x, y: baseline, fill: colour(fill), "font-size": size };
        node("text", group, attributes).textContent = row;
      }
    }
  }
}
