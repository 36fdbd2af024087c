// The offline page has no Python behind it, so the selection and the theme are applied here.
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const gantt = byId("gantt");
  const darkness = matchMedia("(prefers-color-scheme: dark)");
  const config = { displayModeBar: false, showTips: false, responsive: true, doubleClick: "autosize" };
  let selected = null;

  function themed(figure) {
    const recolour = (_, value) =>
      typeof value === "string" && Object.hasOwn(data.dark, value) ? data.dark[value] : value;
    return JSON.parse(JSON.stringify(figure), darkness.matches ? recolour : undefined);
  }

  function focusOn(job, figure) {
    const strength = (operation) => (data.jobOf[operation] === job ? 1 : 0.2);
    for (const trace of figure.data) {
      if (trace.name === "operations") trace.marker.opacity = trace.customdata.map(strength);
      if (trace.name === "labels") {
        const font = trace.insidetextfont;
        font.color = font.color.map((own, bar) => (strength(bar) < 1 ? themed(data.faded) : own));
      }
      if (trace.name?.endsWith(" symbols")) trace.marker.opacity = trace.meta.map(strength);
    }
  }

  function frameAround(operation, { base, x, y, width, yaxis, customdata }) {
    const at = customdata.indexOf(operation);
    return {
      ...themed(data.selection),
      ...{ base: [base[at]], x: [x[at]], y: [y[at]], width, yaxis },
    };
  }

  function drawGantt() {
    const figure = themed(byId("differences")?.checked ? data.differences : data.schedules);
    if (byId("job").value) focusOn(Number(byId("job").value), figure);
    if (selected !== null) {
      const panels = figure.data.filter((trace) => trace.name === "operations");
      figure.data.push(...panels.map((panel) => frameAround(selected, panel)));
    }
    return Plotly.react(gantt, figure.data, { ...figure.layout, uirevision: 1 }, config);
  }

  function drawAll() {
    for (const [by, curves] of Object.entries(data.curves)) {
      Plotly.react(`by-${by}`, { ...themed(curves), config });
    }
    return drawGantt();
  }

  // Clock ticks were laid out for the whole chart: a close view has none, and counts in units.
  function keepAxisLabelled() {
    const { tickvals, tickmode, range } = gantt.layout.xaxis;
    if (!tickvals) return;
    const onClock = tickvals.filter((tick) => range[0] <= tick && tick <= range[1]).length > 1;
    if (onClock === (tickmode !== "auto")) return;
    Plotly.relayout(gantt, {
      "xaxis.tickmode": onClock ? "array" : "auto",
      ...(gantt.layout.xaxis2 && { "xaxis2.tickmode": onClock ? "array" : "auto" }),
      "xaxis.title.text": onClock ? "" : data.timeTitle,
    });
  }

  drawAll().then(() => {
    gantt.on("plotly_afterplot", keepAxisLabelled);
    gantt.on("plotly_click", ({ points: [{ customdata }] }) => {
      if (!Number.isInteger(customdata)) return;
      selected = customdata === selected ? null : customdata;
      drawGantt();
    });
    document.body.dataset.ready = true;
  });
  darkness.addEventListener("change", drawAll);
  document.addEventListener("change", drawGantt);
  for (const button of document.querySelectorAll("[data-format]")) {
    const { format } = button.dataset;
    button.onclick = () =>
      Plotly.downloadImage(gantt, {
        format,
        filename: "schedules",
        width: gantt.clientWidth,
        height: gantt.layout.height,
        scale: format === "png" ? 2 : 1,
      });
  }
})();
