// Which colour each bar gets, and how strongly.

/** @import { View } from "./view.js" */

/** The panel's own colouring, or the one that the visitor chose. @param {Pick<View, "chart" | "options" | "shop">} view */
export function colouringOf({ chart, options, shop }) {
  if (typeof options.colouring !== "string") return options.colouring;
  const name = chart.colourBy ?? options.colouring;
  return shop.colourings.find((colouring) => colouring.name === name) ?? shop.colourings[0];
}

/** @param {View} view @returns {(v: number) => number} a position in the colouring's tones */
export function toneNumbers(view) {
  const { name, toneOf, tones } = colouringOf(view);
  if (toneOf) return (v) => toneOf[v];
  const { schedule, shop } = view;
  /** @param {number[]} shares @param {number} ticks */
  const step = (shares, ticks) =>
    shares.filter((share) => ticks > share * schedule.makespan).length;
  if (name === "lateness") {
    return (v) => {
      const ticks = schedule.lateness(shop.jobOf[v]);
      return ticks === null ? tones.length - 1 : step(shop.theme.latenessShares, ticks);
    };
  }
  if (!view.explains) return () => tones.length - 1;
  return (v) => step(shop.theme.slackShares, schedule.slack[v]);
}

/**
 * Bars outside the focus are faint. In a large shop the critical path stands out only if the rest
 * yields, unless the colours were chosen to show something else.
 * @param {View} view
 * @param {Set<number> | null} pointed the operations that the visitor's action brings out
 * @returns {(v: number) => {fill: string, text: string}}
 */
export function barColours(view, pointed = view.chart.focus) {
  const { colours, options, schedule, shop } = view;
  const { name, tones } = colouringOf(view);
  const toneNumber = toneNumbers(view);
  const focus = pointed ?? (options.highlight && new Set(options.highlight));
  const stressed =
    name === "job" &&
    view.shows("path") &&
    schedule.path.length > 0 &&
    shop.size > shop.theme.mostAtFullColour;
  const strong = focus ?? (stressed ? schedule.blockOf : null);
  const weak = tones.map((tone) => ({
    fill: focus || view.crowded ? tone.faint : tone.soft,
    text: focus ? colours.muted : colours.ink,
  }));
  return (v) => (!strong || strong.has(v) ? tones : weak)[toneNumber(v)];
}
