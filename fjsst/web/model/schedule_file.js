// A schedule as the JSON that fjsst imports: see fjsst/io/schedules/schedule_json.py.

import { objectives } from "./objectives.js";

/** @import { Schedule } from "./schedule.js" */

/** @param {Schedule} schedule */
export function scheduleFile(schedule) {
  const { shop } = schedule;
  const operations = schedule.sequences.flatMap((sequence, machine) =>
    sequence.map((v, position) => ({
      job: shop.jobOf[v],
      operation: v - shop.routes[shop.jobOf[v]][0],
      machine,
      start: schedule.start[v] / shop.scale,
      end: schedule.end[v] / shop.scale,
      position,
      job_name: shop.jobs[shop.jobOf[v]],
      machine_name: shop.machines[machine],
    })),
  );
  const document = {
    format: "fjsst-schedule",
    format_version: 1,
    instance: shop.name,
    time_unit: shop.unit,
    start_date: shop.startDate,
    makespan: schedule.makespan / shop.scale,
    objectives: objectives(schedule),
    iterations: 0,
    seconds: 0,
    operations,
  };
  return JSON.stringify(document, null, 1);
}
