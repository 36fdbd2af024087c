// The layers that every chart has, from the back to the front.

import { bands, bars } from "./bars.js";
import { blocks } from "./blocks.js";
import { carriedBar, eligibleLanes } from "./carrying.js";
import { dueLine, dueMarks, overruns } from "./due.js";
import { locks, nowLine } from "./frozen.js";
import { makespan, title } from "./makespan.js";
import { marks } from "./marks.js";
import { causeOutline, outlines } from "./outlines.js";
import { path, pathJoins } from "./path.js";
import { places } from "./places.js";
import { refusal } from "./refusal.js";
import { route } from "./route.js";
import { chain, selection, slack } from "./selection.js";
import { setups } from "./setups.js";
import { delays, offTime } from "./working_time.js";

/** @import { Layer } from "../view.js" */

/** A layer that is added at one of these depths is drawn after those that are there. */
export const DEPTH = { lanes: 0, beneathBars: 1, bars: 2, path: 3, marks: 4, pointer: 5 };

/** @type {Layer[]} */
export const LAYERS = [
  [bands, offTime, eligibleLanes],
  [dueLine, delays, outlines, chain, pathJoins],
  [setups, bars],
  [path, makespan, title, causeOutline, blocks, dueMarks, locks, nowLine],
  [slack, selection, overruns, marks, route, places, refusal],
  [carriedBar],
].flatMap((layers, depth) => layers.map((draw) => ({ depth, draw })));
