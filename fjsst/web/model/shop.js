// An instance, as the browser needs it to draw and to time a schedule.

import { Calendar } from "./calendar.js";

/** No operation: before a machine's first, or after its last. */
export const NONE = -1;

/** @param {PackedTable} packed */
function unpacked({ bytes, data }) {
  const text = atob(data);
  const raw = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) raw[at] = text.charCodeAt(at);
  return bytes === 1
    ? raw
    : bytes === 2
      ? new Uint16Array(raw.buffer)
      : new Uint32Array(raw.buffer);
}

/** @typedef {ReturnType<typeof openShop>} Shop */

/** @param {ShopDescription} description */
export function openShop(description) {
  const { jobOf, optionStart, optionMachine, setupTable, forbiddenTable } = description;
  const size = jobOf.length;
  const setups = setupTable && unpacked(setupTable);
  const forbidden = forbiddenTable && unpacked(forbiddenTable);
  const [tables, rows, columns] = setupTable?.shape ?? [];
  const calendars = description.calendars.map((off) => new Calendar(off));
  /** @type {number[][]} */
  const routes = description.jobs.map(() => []);
  for (const [operation, job] of jobOf.entries()) routes[job].push(operation);

  /** @param {number} machine @param {number} before @param {number} after */
  function cell(machine, before, after) {
    const row = before === NONE ? rows - 1 : description.setupRow[before];
    const column = after === NONE ? columns - 1 : description.setupColumn[after];
    return ((machine % tables) * rows + row) * columns + column;
  }

  return {
    ...description,
    size,
    /** Each job's operations. */
    routes,
    hasOffTime: calendars.some(({ offStart }) => offStart.length > 0),
    hasDelays: description.transport !== null || description.wait.some(Boolean),
    canTime: setups !== null,
    /** @param {number} v */
    jobPredecessor: (v) => (v > 0 && jobOf[v - 1] === jobOf[v] ? v - 1 : NONE),
    /** @param {number} v */
    jobSuccessor: (v) => (v + 1 < size && jobOf[v + 1] === jobOf[v] ? v + 1 : NONE),
    /** @param {number} job */
    lastOperation: (job) => routes[job][routes[job].length - 1],
    /** @param {number} v */
    eligible: (v) => optionMachine.slice(optionStart[v], optionStart[v + 1]),
    /** @param {number} v */
    hasStarted: (v) => description.frozenStart[v] >= 0,
    /** @param {number} machine */
    calendar: (machine) => calendars[description.calendarOf[machine]],
    /** On an eligible machine. @param {number} v @param {number} machine */
    duration: (v, machine) =>
      description.optionTicks[optionMachine.indexOf(machine, optionStart[v])],
    /** @param {number} machine @param {number} before @param {number} after */
    setup: (machine, before, after) => (setups ? setups[cell(machine, before, after)] : 0),
    /** @param {number} machine @param {number} before @param {number} after */
    isForbidden: (machine, before, after) => Boolean(forbidden?.[cell(machine, before, after)]),
    /** From the end of `v` on machine `from` until its job is ready on `to`.
     * @param {number} v @param {number} from @param {number} to */
    delay: (v, from, to) => description.wait[v] + (description.transport?.[from][to] ?? 0),
  };
}
