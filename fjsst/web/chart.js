// The browser's half of fjsst/ui/chart.py. Streamlit calls the default export on every change of
// data, so the view is made once and kept on its parent element.

const NARROW_PIXELS = 560;
const LABEL_PADDING_PIXELS = 5;
const SMALL_LABEL_SIZE = 11;
const LEGEND_ROW_PIXELS = 30;
const USUAL_MARGIN_PIXELS = 50;
const COMPILE_HINT = "//# allFunctionsCalledOnLoad\n"; // V8 then compiles off the page's thread
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "autosize" };

// Streamlit gives the file no lifetime, and compresses it anew for each request that has no range.
// Its address names its version, so any cached copy will do; and on loopback, plain is quicker.
async function fetchLibrary(url) {
  const local = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
  const options = local ? { headers: { Range: "bytes=0-" } } : { cache: "force-cache" };
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(response.statusText);
  return new Blob([COMPILE_HINT, await response.blob()], { type: "text/javascript" });
}

function runScript(blob) {
  const src = URL.createObjectURL(blob);
  return new Promise((onload, onerror) => {
    element("script", document.head, { src, onload, onerror });
  }).finally(() => URL.revokeObjectURL(src));
}

function loadPlotly(url) {
  window.fjsstPlotly ??= fetchLibrary(url)
    .then(runScript)
    .then(() => window.Plotly)
    .catch(() => {
      window.fjsstPlotly = null;
      throw new Error("The chart library did not load. Reload the page.");
    });
  return window.fjsstPlotly;
}

function element(tag, parent, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(html, font) {
  ruler.font = font;
  const rows = html.replace(/<\/?b>/g, "").replace(/&#?\w+;/g, "&").split("<br>");
  return Math.max(...rows.map((row) => ruler.measureText(row).width));
}

// A title from fjsst/plots/stacking.py, without the last parts that do not fit.
function fittedTitle(title, pixels, family) {
  const parts = title.text.split(" · ");
  const font = `bold ${title.font.size}px ${family}`;
  while (parts.length > 1 && textWidth(parts.join(" · "), font) > pixels) parts.pop();
  return { ...title, text: parts.join(" · ") };
}

// The frames of fjsst/plots/places.py, six points each, as wide in pixels as they were meant to be.
function fittedFrames(trace, [start, end], axisPixels) {
  const stretch = (trace.meta.pixels_per_time * (end - start)) / axisPixels;
  const x = trace.x.map((corner, at) => {
    const middle = (trace.x[at - (at % 6)] + trace.x[at - (at % 6) + 1]) / 2;
    return corner === null ? null : middle + (corner - middle) * stretch;
  });
  return { ...trace, x };
}

// A trace from fjsst/plots/layers/labels.py as plain text, which Plotly draws without measuring it:
// for each bar in view, the longest label that fits.
function fittedLabels(trace, [start, end], axisPixels, family) {
  const { size, color } = trace.insidetextfont;
  const sizes = size > 12 ? [size, SMALL_LABEL_SIZE] : [size];
  const labels = trace.meta.forms.flatMap((forms, bar) => {
    const left = Math.max(trace.base[bar], start);
    const right = Math.min(trace.base[bar] + trace.x[bar], end);
    const room = ((right - left) / (end - start)) * axisPixels - LABEL_PADDING_PIXELS;
    for (const text of room > 0 ? forms : []) {
      const size = sizes.find((size) => textWidth(text, `${size}px ${family}`) <= room);
      if (size) return { x: (left + right) / 2, y: trace.y[bar], text, size, color: color[bar] };
    }
    return [];
  });
  const column = (key) => labels.map((label) => label[key]);
  return {
    type: "scatter",
    mode: "text",
    name: trace.name,
    yaxis: trace.yaxis,
    x: column("x"),
    y: column("y"),
    text: column("text"),
    textfont: { size: column("size"), color: column("color") },
    hoverinfo: "skip",
    showlegend: false,
  };
}

// All that fitting a figure can change.
function fit({ data, layout }) {
  const texts = data.filter(({ mode }) => mode === "text");
  return JSON.stringify([
    layout.height,
    layout.annotations?.map(({ text }) => text),
    texts.map(({ x, text, textfont }) => [x, text, textfont?.size]),
  ]);
}

class View {
  constructor(parent) {
    this.root = element("div", parent, { className: "fjsst-chart" });
    this.plot = element("div", this.root, { role: "img" });
    this.tools = element("div", this.root, { className: "fjsst-tools" });
    this.hint = element("span", this.tools, {});
    this.reset = this.button("Zoom out", "Show the whole chart", () => this.zoomOut());
    this.button("SVG", "Save the chart as SVG", () => this.save("svg"));
    this.button("PNG", "Save the chart as PNG", () => this.save("png"));
    this.queue = Promise.resolve();
    this.pending = 0;
    this.legendOverflow = 0;
    // A change of theme reruns no script, but it does start this element's colour transition.
    this.root.addEventListener("transitionend", () => this.schedule());
    this.observer = new ResizeObserver(() => this.schedule());
    this.observer.observe(this.root);
  }

  button(textContent, title, onclick) {
    return element("button", this.tools, { type: "button", textContent, title, onclick });
  }

  update({ data, setTriggerValue }) {
    Object.assign(this, { data, send: setTriggerValue });
    this.plot.style.minHeight = `${data.height}px`;
    this.plot.ariaLabel = data.name;
    this.tools.hidden = !data.tools;
    this.root.classList.toggle("clickable", data.clickable);
    this.schedule();
  }

  schedule() {
    this.root.dataset.drawing = ++this.pending;
    this.queue = this.queue
      .then(() => this.draw())
      .catch((error) => {
        this.hint.textContent = error.message;
        console.error(error);
      })
      .finally(() => {
        if (--this.pending === 0) delete this.root.dataset.drawing;
      });
  }

  get dark() {
    const [red, green, blue] = getComputedStyle(this.root).color.match(/[\d.]+/g).map(Number);
    return red + green + blue > 384;
  }

  async draw() {
    const Plotly = await loadPlotly(this.data.library);
    const { data } = this;
    if (!this.root.clientWidth) return;
    const width = Math.max(this.root.clientWidth, data.leastWidth);
    this.root.classList.toggle("wide", width > this.root.clientWidth);
    const { dark } = this;
    const wanted = [data.figure, dark, width, data.subject];
    if (this.drawn?.every((part, at) => part === wanted[at])) return;

    const twins = new Map(Object.entries(JSON.parse(data.dark)));
    const recolour = (_, value) => twins.get(value) ?? value;
    const figure = JSON.parse(data.figure, dark ? recolour : undefined);
    const touch = width < NARROW_PIXELS && matchMedia("(pointer: coarse)").matches;
    figure.layout = {
      uirevision: data.subject,
      ...figure.layout,
      ...(touch && { dragmode: false }), // or a finger on the chart could not scroll the page
      width,
    };
    this.figure = figure;
    const axisPixels = width - (this.marginPixels ?? USUAL_MARGIN_PIXELS);
    await Plotly.react(this.plot, this.fitted(figure.layout.xaxis?.range, axisPixels));
    await this.dropStaleMargins(Plotly);
    if (!this.drawn) this.listen();
    this.drawn = wanted;
    await this.refit();
    this.showZoom(data.keepWindow ? data.zoomed : this.zoomed);
    this.hint.textContent = touch ? "" : "Drag to zoom, double-click to zoom out";
  }

  // The figure with its labels, frames and titles chosen for this stretch of axis and its length.
  fitted(range, axisPixels) {
    const layout = structuredClone(this.figure.layout); // Plotly writes the zoom into it
    const family = layout.font?.family;
    const data = this.figure.data.map((trace) => {
      if (trace.meta?.forms) return fittedLabels(trace, range, axisPixels, family);
      return trace.meta?.pixels_per_time ? fittedFrames(trace, range, axisPixels) : trace;
    });
    layout.annotations = (layout.annotations ?? []).map((note) =>
      note.name === "title" ? fittedTitle(note, axisPixels, family) : note,
    );
    layout.height = this.data.height + this.legendOverflow;
    return { data, layout, config: CONFIG };
  }

  // Draws again if the texts or the height were chosen for another axis or legend than was drawn.
  async refit() {
    const { width, xaxis, _size: axes } = this.plot._fullLayout;
    this.marginPixels = width - axes.w;
    const overflow = this.wrappedLegendPixels();
    if (Math.abs(overflow - this.legendOverflow) >= 4) this.legendOverflow = overflow;
    const figure = this.fitted(xaxis?.range, axes.w);
    if (fit(figure) !== fit(this.plot)) await window.Plotly.react(this.plot, figure);
  }

  // Plotly.react keeps the margin that a legend asked for, even when the legend is gone.
  async dropStaleMargins(Plotly) {
    const margins = this.plot._fullLayout._reservedMargin ?? {};
    const gone = (name) => name.startsWith("legend") && !this.plot.querySelector(`.${name}`);
    const stale = Object.keys(margins).filter(gone);
    for (const name of stale) delete margins[name];
    if (stale.length) await Plotly.redraw(this.plot);
  }

  // A legend that wraps would take its room from the plot; the chart grows by that much instead.
  wrappedLegendPixels() {
    if (this.plot.layout.legend?.orientation !== "h") return 0;
    const legends = [...this.plot.querySelectorAll(".infolayer > [class^=legend] > .bg")];
    const overflows = legends.map((box) => box.getAttribute("height") - LEGEND_ROW_PIXELS);
    return overflows.reduce((sum, each) => sum + Math.max(each, 0), 0);
  }

  listen() {
    const clickable = (event) => event.points.find((point) => point.customdata != null);
    this.plot.on("plotly_hover", (event) => this.root.classList.toggle("over", !!clickable(event)));
    this.plot.on("plotly_unhover", () => this.root.classList.remove("over"));
    this.plot.on("plotly_click", (event) => {
      const point = clickable(event);
      if (!point || !this.data.clickable) return;
      this.send("click", {
        data: ArrayBuffer.isView(point.customdata) ? [...point.customdata] : point.customdata,
        trace: point.data.name ?? "",
        panel: Number(point.data.yaxis?.slice(1) || 1) - 1,
      });
    });
    this.plot.on("plotly_relayout", (change) => {
      const keys = Object.keys(change).filter((key) => /^[xy]axis\d*\.(auto)?range/.test(key));
      if (!keys.length) return;
      this.showZoom(!keys.some((key) => key.endsWith("autorange")));
      if (!this.data.keepWindow) return void this.refit();
      this.send("zoom", { window: this.zoomed ? [...this.plot.layout.xaxis.range] : null });
    });
  }

  showZoom(zoomed) {
    this.zoomed = zoomed;
    this.reset.hidden = !zoomed;
  }

  zoomOut() {
    const free = Object.entries(this.plot.layout).filter(
      ([key, axis]) => /^[xy]axis\d*$/.test(key) && !axis.fixedrange,
    );
    const change = Object.fromEntries(free.map(([key]) => [`${key}.autorange`, true]));
    window.Plotly.relayout(this.plot, change);
  }

  save(format) {
    const { width, height } = this.plot.layout;
    const scale = format === "png" ? 2 : 1;
    window.Plotly.downloadImage(this.plot, { format, width, height, scale, filename: this.data.file });
  }

  releaseIfRemoved() {
    if (this.root.isConnected) return;
    this.observer.disconnect();
    window.Plotly?.purge(this.plot);
  }
}

export default function (component) {
  if (!component.data.figure) return void loadPlotly(component.data.library).catch(() => {});
  const parent = component.parentElement;
  if (!parent.fjsstView?.root.isConnected) parent.fjsstView = new View(parent);
  const view = parent.fjsstView;
  view.update(component);
  return () => setTimeout(() => view.releaseIfRemoved(), 1000);
}
