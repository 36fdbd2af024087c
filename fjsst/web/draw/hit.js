// Finds what lies under the pointer.

const LEAST_SYMBOL_REACH = 6; // pixels from its centre

/** @typedef {Target & {box: BoxItem, panel: number | undefined, name: string, id: number}} Hit */

/** @param {BoxItem} box @param {number} x @param {number} y */
export function contains(box, x, y, margin = 0) {
  const across = x >= box.x - margin && x <= box.x + box.width + margin;
  return across && y >= box.y - margin && y <= box.y + box.height + margin;
}

/** @param {SymbolItem} symbol @returns {BoxItem} */
function around({ x, y, size, id }) {
  const reach = Math.max(size / 2, LEAST_SYMBOL_REACH);
  return { x: x - reach, y: y - reach, width: 2 * reach, height: 2 * reach, id };
}

/**
 * The topmost target at a point or, failing that, within `margin` pixels of it.
 * @param {Picture} picture @param {number} x @param {number} y @param {number} margin
 * @param {(target: Target) => boolean} wanted others are looked through
 * @returns {Hit | null}
 */
export function hitAt(picture, x, y, margin, wanted = () => true) {
  for (const reach of [0, margin]) {
    for (const { clip, shapes, panel } of picture.sheets.toReversed()) {
      for (const shape of contains(clip, x, y) ? shapes.toReversed() : []) {
        if (!shape.target) continue;
        const boxes =
          "boxes" in shape ? shape.boxes : "symbols" in shape ? shape.symbols.map(around) : [];
        const box = boxes.findLast((each) => contains(each, x, y, reach));
        const target = box && shape.target(box.id ?? 0);
        if (target && wanted(target))
          return { ...target, box, panel, name: shape.name, id: box.id ?? 0 };
      }
    }
  }
  return null;
}
