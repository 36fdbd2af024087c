// The browser's half of fjsst/ui/chart.py. Streamlit calls the default export on every change of
// data, so the view is made once and kept on its parent element.

const NARROW_PIXELS = 560;
const LABEL_PADDING_PIXELS = 7;
const LEGEND_ROW_PIXELS = 30;

function loadPlotly(url) {
  window.fjsstPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      window.fjsstPlotly = null;
      reject(new Error("The chart library did not load. Reload the page."));
    };
    document.head.append(script);
  });
  return window.fjsstPlotly;
}

function element(tag, parent, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(html) {
  const rows = html.replace(/&#?\w+;/g, "&").split("<br>");
  return Math.max(...rows.map((row) => ruler.measureText(row).width));
}

// For each bar of a trace from fjsst/plots/layers/labels.py, the longest label that fits.
function fittedLabels(trace, layout, axisPixels) {
  const [start, end] = layout.xaxis.range;
  ruler.font = `${trace.insidetextfont.size}px ${layout.font.family}`;
  return trace.meta.forms.map((forms, bar) => {
    const room = (trace.x[bar] / (end - start)) * axisPixels - LABEL_PADDING_PIXELS;
    return forms.find((form) => textWidth(form) <= room) ?? forms.at(-1);
  });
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
    const width = this.root.clientWidth;
    if (!width) return;
    const { dark } = this;
    const wanted = [data.figure, dark, width, data.subject];
    if (this.drawn?.every((part, at) => part === wanted[at])) return;

    const recolour = (_, value) =>
      typeof value === "string" && Object.hasOwn(data.dark, value) ? data.dark[value] : value;
    const figure = JSON.parse(data.figure, dark ? recolour : undefined);
    const touch = width < NARROW_PIXELS && matchMedia("(pointer: coarse)").matches;
    figure.layout = {
      uirevision: data.subject,
      ...figure.layout,
      ...(touch && { dragmode: false }), // or a finger on the chart could not scroll the page
      width,
      height: data.height + this.legendOverflow,
    };
    figure.config = { displayModeBar: false, showTips: false, doubleClick: "autosize" };
    if (this.drawn?.[2] === width) this.fitLabels(figure.data, figure.layout);
    await Plotly.react(this.plot, figure);
    await this.dropStaleMargins(Plotly);
    if (!this.drawn) this.listen();
    this.drawn = wanted;
    await this.makeRoomForLegends(Plotly);
    await this.refitLabels();
    this.showZoom(data.keepWindow ? data.zoomed : this.zoomed);
    this.hint.textContent = touch ? "" : "Drag to zoom, double-click to zoom out";
  }

  // Fits the labels to the axis as last drawn, and tells whether any changed.
  fitLabels(traces, layout) {
    const axisPixels = this.plot._fullLayout.xaxis?._length;
    let changed = false;
    for (const trace of traces.filter((trace) => axisPixels && trace.meta?.forms)) {
      const text = fittedLabels(trace, layout, axisPixels);
      changed ||= text.some((label, bar) => label !== trace.text[bar]);
      trace.text = text;
    }
    return changed;
  }

  async refitLabels() {
    if (this.fitLabels(this.plot.data, this.plot.layout)) await window.Plotly.redraw(this.plot);
  }

  // Plotly.react keeps the margin that a legend asked for, even when the legend is gone.
  async dropStaleMargins(Plotly) {
    const margins = this.plot._fullLayout._reservedMargin ?? {};
    const gone = (name) => name.startsWith("legend") && !this.plot.querySelector(`.${name}`);
    const stale = Object.keys(margins).filter(gone);
    for (const name of stale) delete margins[name];
    if (stale.length) await Plotly.redraw(this.plot);
  }

  // A legend that wraps would take its room from the plot; make the chart taller instead.
  async makeRoomForLegends(Plotly) {
    const legends = [...this.plot.querySelectorAll(".infolayer > [class^=legend] > .bg")];
    const overflows = legends.map((box) => box.getAttribute("height") - LEGEND_ROW_PIXELS);
    const horizontal = this.plot.layout.legend?.orientation === "h";
    const overflow = horizontal ? overflows.reduce((sum, each) => sum + Math.max(each, 0), 0) : 0;
    if (Math.abs(overflow - this.legendOverflow) < 4) return;
    this.legendOverflow = overflow;
    await Plotly.relayout(this.plot, { height: this.data.height + overflow });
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
      if (!this.data.keepWindow) return void this.refitLabels();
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
