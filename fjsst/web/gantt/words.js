// What the chart says, in tooltips and to screen readers. All of it is plain text.

import { objectives } from "../model/objectives.js";
import { NONE } from "../model/shop.js";
import { clockTime } from "./ticks.js";

/** @import { Refusal } from "../model/editing.js" */
/** @import { Saving } from "../model/ordering.js" */
/** @import { Block, Schedule } from "../model/schedule.js" */
/** @import { Shop } from "../model/shop.js" */

/** @type {Record<string, string>} */
const OBJECTIVES = {
  makespan: "Makespan",
  tardiness: "Tardiness",
  late: "Late jobs",
  flow: "Flow time",
  setup: "Setup time",
};

const MOST_JOBS_NAMED = 8; // for one due time

/** No exponent and no trailing zeros. @param {number} value */
export function number(value) {
  return value.toFixed(6).replace(/\.?0+$/, "");
}

/** @param {Shop} shop @param {number} ticks */
export function time(shop, ticks) {
  return number(ticks / shop.scale);
}

/** @param {Shop} shop @param {number} ticks */
export function withUnit(shop, ticks) {
  return `${time(shop, ticks)} ${shop.unit}`.trimEnd();
}

/** A point in time: by the clock, where there is one. @param {Shop} shop @param {number} ticks */
export function moment(shop, ticks) {
  return clockTime(shop, ticks) ?? time(shop, ticks);
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as "35 min late", for a job with a due time. @param {Schedule} schedule @param {number} job */
export function lateness(schedule, job) {
  const ticks = schedule.lateness(job);
  if (!ticks) return "just on time";
  return `${span(schedule.shop, Math.abs(ticks))} ${ticks > 0 ? "late" : "early"}`;
}

/** A length of time: in days and hours where there are shifts. See fjsst/model/clock.py. @param {Shop} shop @param {number} ticks */
function span(shop, ticks) {
  const minutes = ((ticks / shop.scale) * (shop.unitSeconds ?? 0)) / 60;
  if (shop.calendarEnd === null || minutes < 1) return withUnit(shop, ticks);
  const whole = Math.round(minutes);
  const counts = { d: Math.floor(whole / 1440), h: Math.floor(whole / 60) % 24, min: whole % 60 };
  return Object.entries(counts)
    .flatMap(([unit, count]) => (count ? [count, unit] : []))
    .join(" ");
}

/** A bare number or, where there are shifts, its two largest units. @param {Shop} shop @param {number} ticks */
export function briefSpan(shop, ticks) {
  return shop.calendarEnd === null
    ? time(shop, ticks)
    : span(shop, ticks).split(" ").slice(0, 4).join(" ");
}

/** @param {Shop} shop @param {number} job */
function dueTime(shop, job) {
  const ticks = Number(shop.due[job]);
  return `Due ${clockTime(shop, ticks) || `at ${time(shop, ticks)}`}`;
}

/** @param {Schedule} schedule @param {number[]} jobs of one due time */
export function aboutDueTime(schedule, jobs) {
  const { shop } = schedule;
  const rows = jobs
    .slice(0, MOST_JOBS_NAMED)
    .map((job) => `${shop.jobs[job]}: ${lateness(schedule, job)}`);
  const rest = jobs.length - rows.length;
  return [dueTime(shop, jobs[0]), ...rows, ...(rest ? [`And ${counted(rest, "other")}`] : [])];
}

/** @param {Schedule} schedule @param {number} v */
function slackOf({ shop, slack, job }, v) {
  if (job !== null && slack[v] === Infinity) return `No bearing on the end of ${shop.jobs[job]}`;
  const against = job === null ? "" : ` for ${shop.jobs[job]}`;
  return (slack[v] ? `Slack ${withUnit(shop, slack[v])}` : "No slack") + against;
}

/** What holds `v` in place, interrupts it, or must follow it. @param {Schedule} schedule @param {number} v */
function planningRules(schedule, v) {
  const { shop, start, end, graph } = schedule;
  const next = shop.jobSuccessor(v);
  const paused = end[v] - start[v] - schedule.duration(v);
  const travel = next === NONE ? 0 : shop.transport?.[graph.machineOf[v]][graph.machineOf[next]];
  return [
    shop.hasStarted(v) && "Frozen: it has started",
    shop.locked.includes(v) && "Locked to this machine",
    paused && `Pauses for ${span(shop, paused)} while the machine is off`,
    shop.wait[v] && `Then the job waits for ${span(shop, shop.wait[v])}`,
    travel && `Transport to ${shop.machines[graph.machineOf[next]]} takes ${span(shop, travel)}`,
  ].filter((row) => typeof row === "string");
}

/** @param {Block} block @param {number} v */
function role({ operations }, v) {
  if (operations.length === 1) return "Alone in";
  if (v === operations[0]) return "First in";
  return v === operations.at(-1) ? "Last in" : "In the interior of";
}

/**
 * @param {Schedule} schedule @param {number} v
 * @param {boolean} explains whether to tell its slack
 * @param {Block} [block] its block, if that may be told
 * @param {Saving} [saving] that of the block
 */
export function aboutOperation(schedule, v, explains, block, saving) {
  const { shop, start, end, setup, graph } = schedule;
  const route = shop.routes[shop.jobOf[v]];
  const family = shop.families[v] && `, family ${shop.families[v]}`;
  const rows = [
    `${shop.labels[v]} on ${shop.machines[graph.machineOf[v]]}`,
    `Job ${shop.jobs[shop.jobOf[v]]}, operation ${v - route[0] + 1} of ${route.length}${family}`,
    `From ${time(shop, start[v])} to ${time(shop, end[v])}: takes ` +
      withUnit(shop, schedule.duration(v)) +
      (setup[v] ? `, after a setup of ${time(shop, setup[v])}` : ""),
  ];
  const [from, to] = [clockTime(shop, start[v]), clockTime(shop, end[v])];
  if (from && to) rows.push(`${from} to ${to}`);
  rows.push(...planningRules(schedule, v));
  if (!explains) return rows;
  const job = shop.jobOf[v];
  if (shop.due[job] !== null)
    rows.push(`${dueTime(shop, job)}: the job ends ${lateness(schedule, job)}`);
  const slack = slackOf(schedule, v);
  if (block) {
    const state = saving?.setups ? ", which is not yet ordered" : "";
    return [...rows, `${slack}. ${role(block, v)} block ${block.number}${state}`];
  }
  const before = schedule.waitedFor(v);
  const waited = before === NONE ? "" : `. Waited for ${shop.labels[before]}`;
  return [...rows, slack + waited];
}

/** The setup before `v`, or the teardown after it. @param {Schedule} schedule @param {number} v @param {string} kind */
export function aboutSetup(schedule, v, kind) {
  const { shop, graph } = schedule;
  const tearing = kind === "Teardown";
  const [before, after] = tearing ? [v, NONE] : [graph.predecessor[v], v];
  const [from, to] = tearing
    ? [schedule.end[v], schedule.teardownEnd[v]]
    : [schedule.setupStart[v], schedule.start[v]];
  return [
    `${kind}: ${withUnit(shop, (tearing ? schedule.teardown : schedule.setup)[v])}`,
    `From ${shop.labels[before] ?? "the start"} to ${shop.labels[after] ?? "the end"}`,
    `Machine ${shop.machines[graph.machineOf[v]]}, ${time(shop, from)} to ${time(shop, to)}`,
  ];
}

/** @param {Schedule} schedule @param {Block} block @param {Saving} [saving] */
export function aboutBlock(schedule, { number, machine, operations }, saving) {
  const { shop } = schedule;
  const [first, last] = [operations[0], operations[operations.length - 1]];
  const work = operations.reduce((sum, v) => sum + schedule.duration(v), 0);
  const setups = operations.slice(1).reduce((sum, v) => sum + schedule.setup[v], 0);
  const length = schedule.end[last] - schedule.start[first];
  const rest = length - work - setups;
  const rows = [
    `Block ${number} on ${shop.machines[machine]}`,
    `${withUnit(shop, length)} = ${time(shop, work)} of work + ${time(shop, setups)} of setups` +
      (rest ? ` + ${time(shop, rest)} standing still` : ""),
    first === last
      ? `One operation: ${shop.labels[first]}`
      : `First ${shop.labels[first]}, ${operations.length - 2} interior, last ${shop.labels[last]}`,
  ];
  if (!saving || operations.length < 4) return rows;
  if (!saving.setups) return [...rows, "Ordered: 2-opt finds nothing to save in its interior"];
  const effect = saving.makespan
    ? `and ${time(shop, saving.makespan)} of the makespan`
    : "though none of the makespan";
  const saved = withUnit(shop, saving.setups);
  return [...rows, `Not yet ordered: 2-opt would save ${saved} of setups, ${effect}`];
}

/** Such as "J1.2 to M2 after J1.3". @param {Shop} shop @param {Place} place */
export function move(shop, { operation, machine, predecessor }) {
  const name = shop.machines[machine];
  const where =
    predecessor === null ? `the start of ${name}` : `${name} after ${shop.labels[predecessor]}`;
  return `${shop.labels[operation]} to ${where}`;
}

/** A row for each objective, such as "Makespan 72 → 61 (−11)". @param {Schedule} before @param {Schedule} after @param {string[]} names */
export function changes(before, after, names) {
  const [was, is] = [objectives(before), objectives(after)];
  return [...new Set(["makespan", ...names])].map((name) => {
    const change = is[name] - was[name];
    if (!change) return `${OBJECTIVES[name]} stays ${number(is[name])}`;
    const signed = `${change < 0 ? "−" : "+"}${number(Math.abs(change))}`;
    return `${OBJECTIVES[name]} ${number(was[name])} → ${number(is[name])} (${signed})`;
  });
}

/** @param {Schedule} schedule @param {Place} place @param {Refusal} refusal */
export function whyNot({ shop, graph }, place, { kind, operations }) {
  if (kind === "horizon") return ["It would end after the last shift"];
  const labels = operations.map((v) => shop.labels[v]);
  if (kind === "forbidden") {
    return ["A forbidden change", `${labels[1]} may not follow ${labels[0]}`];
  }
  const hops = operations.map((before, at) => {
    const next = (at + 1) % operations.length;
    const after = operations[next];
    const inJob = shop.jobOf[before] === shop.jobOf[after] && before < after;
    const added = !inJob && [before, after].includes(place.operation);
    const machine = shop.machines[added ? place.machine : graph.machineOf[before]];
    const [verb, reason] = [
      added ? "would come" : "comes",
      inJob ? "in their job" : `on ${machine}`,
    ];
    return `${at + 1}. ${labels[at]} ${verb} before ${labels[next]} ${reason}`;
  });
  return [`A cycle: ${labels[0]} would wait for itself`, ...hops];
}
