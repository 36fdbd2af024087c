// The outlines of markers and hatching, under Plotly's names and in its proportions.

/** @param {number} corners @param {(corner: number) => number} radius */
function polar(corners, radius) {
  return Array.from({ length: corners }, (_, at) => {
    const angle = (2 * Math.PI * at) / corners;
    return `${radius(at) * Math.sin(angle)},${-radius(at) * Math.cos(angle)}`;
  }).join(" ");
}

/** Corners, in halves of the size. An arrow has its tip at the origin. */
const OUTLINES = new Map(
  Object.entries({
    circle: polar(24, () => 1),
    square: "-1,-1 1,-1 1,1 -1,1",
    diamond: "0,-1.3 1.3,0 0,1.3 -1.3,0",
    "diamond-tall": "0,-1.4 0.7,0 0,1.4 -0.7,0",
    "triangle-up": "0,-1 1.15,0.5 -1.15,0.5",
    "triangle-down": "0,1 1.15,-0.5 -1.15,-0.5",
    "triangle-left": "-1,0 0.5,1.15 0.5,-1.15",
    "triangle-right": "1,0 -0.5,1.15 -0.5,-1.15",
    arrow: "0,0 0.62,1.9 -0.62,1.9",
    padlock:
      "-.9,1 -.9,-.2 -.65,-.2 -.65,-.8 -.3,-1.2 .3,-1.2 .65,-.8 .65,-.2 .35,-.2 .35,-.7 .15,-.9 -.15,-.9 -.35,-.7 -.35,-.2 .9,-.2 .9,1",
    star: polar(10, (corner) => (corner % 2 ? 0.55 : 1.4)),
    x: "0,.57 .57,1.13 1.13,.57 .57,0 1.13,-.57 .57,-1.13 0,-.57 -.57,-1.13 -1.13,-.57 -.57,0 -1.13,.57 -.57,1.13",
  }).map(([name, corners]) => [
    name,
    corners.split(" ").map((pair) => pair.split(",").map(Number)),
  ]),
);

/** As x, y, x, y, ... An unknown symbol is a circle. @param {SymbolItem} item */
export function symbolOutline({ symbol, x, y, size, angle = 0 }) {
  const [cos, sin] = [(Math.cos(angle) * size) / 2, (Math.sin(angle) * size) / 2];
  const corners = OUTLINES.get(symbol) ?? OUTLINES.get("circle") ?? [];
  return corners.flatMap(([a, b]) => [x + a * cos - b * sin, y + a * sin + b * cos]);
}

/** One tile of a hatching: its side, and its lines as an SVG path. @param {NonNullable<Boxes["hatch"]>} hatch */
export function hatchTile({ direction, size }) {
  const side = Math.round(size * Math.SQRT2);
  const shifts = [-side, 0, side];
  const rising = shifts.map((shift) => `M${shift - 1},${side + 1}l${side + 2},${-side - 2}`);
  const falling = shifts.map((shift) => `M${shift - 1},-1l${side + 2},${side + 2}`);
  const lines = { "/": rising, "\\": falling, x: [...rising, ...falling] }[direction];
  return { side, path: lines.join(""), width: size * (direction === "x" ? 0.15 : 0.26) };
}
