// What Python tells the browser: see fjsst/plots/gantt/description.py. Times are in ticks, except
// in marks and windows, which are in the user's units. Jobs, operations and machines count from 0.

/** A table of whole numbers, row after row, as little-endian bytes in base 64. */
interface PackedTable {
  shape: number[];
  bytes: 1 | 2 | 4;
  data: string;
}

/** A fill at full strength, in two paler forms, and the text that reads on the first. */
interface Tone {
  fill: string;
  soft: string;
  faint: string;
  text: string;
}

interface Colouring {
  name: string;
  tones: Tone[];
  /** A name for each tone; empty where there is no key. */
  key: string[];
  /** Each operation's tone; null where it follows from the schedule. */
  toneOf: number[] | null;
}

interface Theme {
  colours: Record<
    "paper" | "ink" | "muted" | "hatch" | "grid" | "accent" | "good" | "bad" | "warning",
    string
  >;
  /** The dark twin of each colour that has one. */
  dark: Record<string, string>;
  font: string;
  barHeight: number;
  mostLabels: number;
  mostAtFullColour: number;
  /** The shares of the makespan at which slack takes the next tone. */
  slackShares: number[];
  /** Likewise for a job's tardiness. */
  latenessShares: number[];
}

/** All that stays the same from one schedule of an instance to the next. */
interface ShopDescription {
  id: string;
  name: string;
  unit: string;
  scale: number;
  startDate: string | null;
  unitSeconds: number | null;
  theme: Theme;
  machines: string[];
  jobs: string[];
  jobOf: number[];
  labels: string[];
  families: string[];
  /** The ways to name a bar, the longest first, with "\n" between rows. */
  operationForms: string[][];
  machineForms: string[][];
  colourings: Colouring[];
  optionStart: number[];
  optionMachine: number[];
  optionTicks: number[];
  release: number[];
  due: (number | null)[];
  weight: number[];
  weightScale: number;
  setupRow: number[];
  setupColumn: number[];
  /** Null where it is too large to send: the browser then times nothing itself. */
  setupTable: PackedTable | null;
  forbiddenTable: PackedTable | null;
  wait: number[];
  transport: number[][] | null;
  /** The off time includes the `downtime`, which is pairs of a start and an end. */
  calendars: { offStart: number[]; offEnd: number[]; downtime: number[][] }[];
  calendarOf: number[];
  calendarEnd: number | null;
  /** The operations that are held to one machine. */
  locked: number[];
  now: number;
  frozenStart: number[];
  nextOperation: number[];
}

/** A machine and a time for every operation. */
interface Timetable {
  sequences: number[][];
  start: ArrayLike<number>;
  end: ArrayLike<number>;
  /** The setup before each operation, and the teardown after it, in working time. */
  setup: ArrayLike<number>;
  teardown: ArrayLike<number>;
}

/** `operation` on `machine` after `predecessor`, or first. */
interface Place {
  operation: number;
  machine: number;
  predecessor: number | null;
}

/** A Plotly trace that was drawn over the chart, with an entry per point in each list. */
interface Mark {
  name: string;
  group: string;
  legend: boolean;
  opacity: number;
  x: (number | null)[];
  y: (number | null)[];
  bar: { base: number[]; height: number } | null;
  line: { colour: string; width: number; dash: number[] } | null;
  marker: {
    symbol: string[];
    size: number[];
    fill: string[];
    stroke: string;
    width: number;
  } | null;
  text: {
    texts: string[];
    size: number;
    colour: string[];
    bold: boolean;
    /** Such as "top left". */
    position: string;
    background: string | null;
  } | null;
  tips: string[][] | null;
  data: unknown[] | null;
}

interface PanelDescription {
  /** A partial schedule's sequences lack some operations. `path` is empty where none is shown.
   * It leads to the end of `job`, if there is one, and else to the makespan. */
  schedule: Timetable & { path: number[]; job?: number | null };
  title: string;
  by: "machine" | "job";
  hide: string[];
  highlight: number[] | null;
  selected: number[];
  /** The operation that brought this schedule about. */
  cause: number | null;
  /** The name of one of the shop's colourings, or one of the panel's own. */
  colouring: string | Colouring;
  /** A further line for each operation's tooltip. */
  notes: string[] | null;
  lanePixels: number;
  /** Room above the first lane and below the last, in lanes. */
  laneMargins: [number, number];
  marks: Mark[];
}

interface Editing {
  /** What may be moved, and where to; null for no limit. */
  operations: number[] | null;
  places: Place[] | null;
  /** Whether each place shows its makespan before it is tried. */
  hints: boolean;
  refused: Place | null;
  /** Previewed beside the makespan. The first is what places are judged by. */
  objectives: string[];
}

interface ChartDescription {
  panels: PanelDescription[];
  /** The axis reaches at least this time. */
  horizon: number;
  window: [number, number] | null;
  name: string;
  file: string;
  tools: boolean;
  /** Whether schedules follow so quickly that the chart should spare the processor. */
  live: boolean;
  /** The events that the host wants to hear of. */
  listens: string[];
  editing: Editing | null;
  /** Data for each feature module, by its path in fjsst/web. */
  features: Record<string, unknown>;
}

type ChartEvent = { type: string } & Record<string, unknown>;

/** What a chart lives in: the app, or the offline page. */
interface Host {
  /** With a `delay` in milliseconds, a later event of the same type takes this one's place. */
  send(event: ChartEvent, delay?: number): void;
  /** What was sent, but is not yet part of the latest description. */
  unanswered(): ChartEvent[];
}

interface Window {
  /** Imports a module by its path in fjsst/web: see loader.js. */
  // biome-ignore lint/suspicious/noExplicitAny: each module has exports of its own
  fjsstImport(path: string): Promise<any>;
  // biome-ignore lint/suspicious/noExplicitAny: plotly.js brings no types
  Plotly: any;
}
