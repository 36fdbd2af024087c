// What layers draw: plain data in pixels, which canvas.js paints and svg.js writes.
// Colours are those of the light theme; the painter swaps them.

/** What the pointer finds. */
interface Target {
  operation?: number;
  /** The tooltip's rows; the first is its heading. */
  tip?: () => string[];
  click?: () => void;
  cursor?: string;
  /** Operations that stay at full colour while the pointer is here. */
  focus?: () => Iterable<number>;
}

interface Item {
  x: number;
  y: number;
  /** What the shape's `target` is asked about. */
  id?: number;
  fill?: string;
}

interface BoxItem extends Item {
  width: number;
  height: number;
}

interface SymbolItem extends Item {
  symbol: string;
  size: number;
  /** Clockwise from upright, in radians. */
  angle?: number;
}

interface TextItem extends Item {
  /** With "\n" between rows. */
  text: string;
  size?: number;
}

interface ShapeStyle {
  name: string;
  /** Whether the legend lists it. A click there hides all of its `group`. */
  legend?: boolean;
  group?: string;
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
  opacity?: number;
  target?: (id: number) => Target | null;
}

interface Boxes extends ShapeStyle {
  boxes: BoxItem[];
  hatch?: { direction: "/" | "\\" | "x"; size: number };
}

interface Lines extends ShapeStyle {
  /** Each is x, y, x, y, ... */
  lines: number[][];
}

interface Symbols extends ShapeStyle {
  symbols: SymbolItem[];
  /** For the legend, which also lists a shape that has nothing in view. */
  symbol?: string;
}

interface Texts extends ShapeStyle {
  texts: TextItem[];
  size: number;
  bold?: boolean;
  align?: "left" | "center" | "right";
}

type Shape = Boxes | Lines | Symbols | Texts;

/** Shapes that are cut off at one rectangle. */
interface Sheet {
  clip: BoxItem;
  shapes: Shape[];
  /** The position of the panel that they show, if any. */
  panel?: number;
}

interface Picture {
  width: number;
  height: number;
  sheets: Sheet[];
}

interface Palette {
  paper: string;
  hatch: string;
  font: string;
  /** A light theme's colour in the theme in use. */
  colour(light: string): string;
}
