// Spread against l, with a marker. It is drawn here since Plotly takes longer to load than a sweep to run.

// Gives about `count` round numbers between `low` and `high`.
function roundTicks(low, high, count, leastStep = 0) {
  const rough = Math.max((high - low) / count, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, place) => (first + place) * step);
}

class CurveChart {
  constructor(parent, data, onPick) {
    this.data = data;
    const legend = make("div", "curves", parent);
    this.values = data.curves.map((curve) => {
      const row = make("div", "", legend);
      make("i", curve.isLevel ? "level" : "", row).style.color = curve.colour;
      make("small", "", make("span", "", row, curve.name), curve.about);
      return make("b", "", row);
    });
    if (data.own) {
      const row = make("div", "", legend);
      make("i", "own", row, "★");
      make("span", "", row, `Your ${data.own.l} in advance, then TGP`);
      make("b", "", row, data.own.text);
    }
    this.box = make("div", "plot", parent);
    this.svg = draw("svg", { role: "img", "aria-label": `${data.measure} against l` }, this.box);
    this.svg.onclick = ({ clientX }) => {
      const along = (clientX - this.svg.getBoundingClientRect().x - this.x(0)) / (this.x(1) - this.x(0));
      onPick(Math.min(data.k, Math.max(0, Math.round(along))));
    };
    this.observer = new ResizeObserver(() => this.place());
    this.observer.observe(this.box);
  }

  // Draws the whole chart at the box's current size.
  place() {
    const { data, svg } = this;
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    if (!width) return;
    const [low, high] = data.range;
    const levels = roundTicks(low, high, height / 42);
    const labels = levels.map((level) => (level + 0).toLocaleString("en").replace("-", "−"));
    const [left, bottom] = [30 + 7.5 * Math.max(...labels.map((label) => label.length)), height - 38];
    this.x = (l) => left + 8 + (l / data.k) * (width - left - 20);
    this.y = (value) => bottom - ((value - low) / (high - low)) * (bottom - 2);
    const write = (text, attributes) => (draw("text", attributes, svg).textContent = text);
    svg.replaceChildren();
    levels.forEach((level, place) => {
      draw("path", { class: "grid", d: `M${left} ${this.y(level)}H${width}` }, svg);
      write(labels[place], { class: "level", x: left - 5, y: this.y(level) });
    });
    for (const l of roundTicks(0, data.k, width / 36, 1)) write(l, { x: this.x(l), y: bottom + 11 });
    write("Seeds chosen in advance (l)", { x: (left + width) / 2, y: height - 9 });
    write(data.measure, { transform: `translate(8 ${bottom / 2}) rotate(-90)` });
    const points = (values) => values.map((value, place) => `${this.x(data.sizes[place])},${this.y(value)}`);
    for (const curve of data.curves) {
      const band = [...points(curve.high), ...points(curve.low).reverse()];
      draw("polygon", { class: "band", points: band.join(" "), fill: curve.colour }, svg);
    }
    for (const { name, values, colour, isLevel } of data.curves) {
      const line = { class: isLevel ? "curve level" : "curve", points: points(values).join(" "), stroke: colour };
      Object.assign(draw("polyline", line, svg).dataset, { name, values });
    }
    this.bottom = bottom;
    this.marker = draw("g", { class: "marker" }, svg);
    if (data.own) write("★", { class: "own", x: this.x(data.own.l), y: this.y(data.own.value) - 2 });
    this.show(this.at);
  }

  // Moves the marker and updates the legend. `at` is an index into the values of l that were run.
  show(at) {
    const { curves, sizes } = this.data;
    this.at = at;
    curves.forEach((curve, place) => (this.values[place].textContent = curve.texts[at]));
    if (!this.marker) return;
    const x = this.x(sizes[at]);
    this.marker.replaceChildren();
    draw("path", { d: `M${x} 0V${this.bottom}` }, this.marker);
    for (const curve of curves.toReversed()) {
      const r = curve === curves[0] ? 8 : 4.5;
      draw("circle", { cx: x, cy: this.y(curve.values[at]), r, fill: curve.colour }, this.marker);
    }
  }
}
