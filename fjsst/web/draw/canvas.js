// Paints a picture on a canvas.

import { hatchTile, symbolOutline } from "./symbols.js";
import { font, textRows } from "./text.js";

/** @typedef {CanvasRenderingContext2D} Context */

const NARROWEST_HATCHED = 2.5; // pixels; less shows no direction, and a flat grey is far quicker

/** @type {Map<string, CanvasPattern>} */
const patterns = new Map();

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Picture} picture
 * @param {Palette} palette
 * @param {number} density device pixels to one of the picture's
 */
export function paint(canvas, { width, height, sheets }, palette, density) {
  const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== columns || canvas.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
  }
  const context = /** @type {Context} */ (canvas.getContext("2d"));
  context.setTransform(density, 0, 0, density, 0, 0);
  context.fillStyle = palette.colour(palette.paper);
  context.fillRect(0, 0, width + 1, height + 1);
  for (const { clip, shapes } of sheets) {
    context.save();
    context.beginPath();
    context.rect(clip.x, clip.y, clip.width, clip.height);
    context.clip();
    for (const shape of shapes) {
      context.globalAlpha = shape.opacity ?? 1;
      if (!context.globalAlpha) continue;
      context.lineWidth = shape.width || 1;
      context.setLineDash(shape.dash ?? []);
      if (shape.stroke) context.strokeStyle = palette.colour(shape.stroke);
      if ("boxes" in shape) paintBoxes(context, shape, palette, density);
      else if ("lines" in shape) paintLines(context, shape);
      else if ("symbols" in shape) paintSymbols(context, shape, palette);
      else paintTexts(context, shape, palette);
    }
    context.restore();
  }
}

/** @param {Context} context @param {Boxes} shape @param {Palette} palette @param {number} density */
function paintBoxes(context, shape, palette, density) {
  /** Whole device pixels are sharp, and quick to fill. @param {number} pixels */
  const snapped = (pixels) => Math.round(pixels * density) / density;
  const stroked = shape.stroke && shape.width;
  const hatching = shape.hatch && pattern(context, shape.hatch, palette, density);
  const flat = `${palette.colour(palette.hatch)}66`;
  /** @type {string | CanvasPattern | undefined} */
  let inUse;
  for (const box of shape.boxes) {
    const [x, y] = [snapped(box.x), snapped(box.y)];
    const width = snapped(box.x + box.width) - x || box.width;
    const height = snapped(box.y + box.height) - y;
    const colour = box.fill ?? shape.fill;
    const fill = hatching
      ? width < NARROWEST_HATCHED
        ? flat
        : hatching
      : colour && palette.colour(colour);
    if (fill) {
      if (fill !== inUse) context.fillStyle = inUse = fill;
      context.fillRect(x, y, width, height);
    }
    if (stroked) context.strokeRect(x, y, width, height);
  }
}

/** @param {Context} context @param {NonNullable<Boxes["hatch"]>} hatch @param {Palette} palette @param {number} density */
function pattern(context, hatch, palette, density) {
  const key = [hatch.direction, hatch.size, palette.colour(palette.paper), density].join();
  if (!patterns.has(key)) {
    const { side, path, width } = hatchTile(hatch);
    const pixels = Math.round(side * density);
    const tile = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
    const pen = /** @type {Context} */ (tile.getContext("2d"));
    pen.scale(pixels / side, pixels / side);
    pen.fillStyle = palette.colour(palette.paper);
    pen.fillRect(0, 0, side, side);
    Object.assign(pen, { strokeStyle: palette.colour(palette.hatch), lineWidth: width });
    pen.stroke(new Path2D(path));
    const made = /** @type {CanvasPattern} */ (context.createPattern(tile, "repeat"));
    made.setTransform(new DOMMatrix().scale(1 / density));
    patterns.set(key, made);
  }
  return patterns.get(key);
}

/** @param {Context} context @param {number[]} points */
function trace(context, points) {
  context.beginPath();
  for (let at = 0; at < points.length; at += 2) context.lineTo(points[at], points[at + 1]);
}

/** One by one, since a path that spans the canvas is slow to fill. @param {Context} context @param {Lines} shape */
function paintLines(context, shape) {
  for (const line of shape.lines) {
    trace(context, line);
    context.stroke();
  }
}

/** @param {Context} context @param {Symbols} shape @param {Palette} palette */
function paintSymbols(context, shape, palette) {
  for (const symbol of shape.symbols) {
    trace(context, symbolOutline(symbol));
    context.closePath();
    context.fillStyle = palette.colour(symbol.fill ?? shape.fill ?? "transparent");
    context.fill();
    if (shape.stroke && shape.width) context.stroke();
  }
}

/** @param {Context} context @param {Texts} shape @param {Palette} palette */
function paintTexts(context, shape, palette) {
  context.textAlign = shape.align ?? "center";
  let inUse = 0;
  for (const { text, x, y, fill, size = shape.size } of shape.texts) {
    if (size !== inUse) context.font = font(size, palette.font, shape.bold);
    inUse = size;
    context.fillStyle = palette.colour(fill ?? shape.fill ?? "transparent");
    for (const [row, baseline] of textRows(text, y, size)) {
      context.fillText(row, x, Math.round(baseline));
    }
  }
}
