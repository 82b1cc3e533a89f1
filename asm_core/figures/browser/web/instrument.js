// The front page: moving l changes the headline, the products' pictures and the chart, with no server.

const NUMBERED_BARS = 8;

class Instrument {
  // `onMove` is called with each l that the visitor settles on. The others may be left out:
  // `onUnknown` is called when they ask what happens if the product is not known, and
  // `onPeople` with the people whom they sign up, or with null to go back to TGP's own.
  constructor(root, data, { onMove, onUnknown, onPeople }) {
    this.onPeople = onPeople;
    this.data = data;
    this.box = make("div", "player instrument", root);
    make("div", "heading when-alone", this.box, data.title);
    this.headline = make("p", "finding", this.box);
    const row = make("div", "assumed", this.box);
    const assumed = make("p", "", row, `${data.assumed} `);
    if (data.products && onUnknown) Object.assign(make("button", "link", assumed, "What if you do not?"), { onclick: onUnknown });
    if (data.own && onPeople) Object.assign(make("button", "link back", row, "Let TGP choose"), { onclick: () => onPeople(null) });
    if (data.products) addSaving(row, "trade-off", (root) => this.copy(root));
    this.addPictures(make("div", "pictures", this.box));
    this.addSlider(make("div", "dial", this.box), onMove);
    this.chart = new CurveChart(make("div", "chart", this.box), data, (l) => onMove(this.moveTo(l)));
    this.key = make("div", "key", this.box);
    this.note = make("p", "caption", this.box);
  }

  addPictures(parent) {
    const { graph, audiences, products = [] } = this.data;
    this.pictures = products.map((product) => {
      const figure = make("figure", "", parent);
      make("figcaption", "", figure, product.title).title = product.title;
      const view = new GraphView(figure, graph, null);
      view.shade(product.suited);
      view.name(audiences);
      if (this.onPeople) addSigningUp(view, () => this.signedUp, this.data.k, (places) => this.signUp(places));
      return { view, runs: product.runs, bars: make("div", "brought", figure), score: make("div", "score", figure) };
    });
    if (!products.length) make("p", "pending", parent, "A few products are drawn here as soon as they have been tested.");
  }

  // The list is kept here too, so that quick clicks add up before the server has answered.
  signUp(places) {
    this.signedUp = places;
    this.onPeople(places.map((place) => this.data.nodes[place]));
  }

  addSlider(parent, onMove) {
    const label = make("label", "", parent);
    this.chosen = make("span", "", label);
    this.slider = Object.assign(make("input", "", label), { type: "range", min: 0, max: this.data.k });
    this.slider.ariaLabel = "Seeds chosen in advance (l)";
    this.slider.oninput = () => this.moveTo(this.slider.valueAsNumber);
    // A drag that snaps back to where it began makes no change event, so the release counts too.
    this.slider.onchange = this.slider.onpointerup = () => onMove(this.slider.valueAsNumber);
    this.slider.onkeydown = (event) => {
      const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      const l = this.data.sizes[this.data.sizes.indexOf(this.slider.valueAsNumber) + way];
      if (l !== undefined) onMove(this.moveTo(l));
    };
    const ends = make("div", "ends", parent);
    make("span", "", ends, "← reach more (more personalization)");
    this.nearest = make("b", "", ends);
    make("span", "", ends, "answer sooner →");
  }

  // Moves to the nearest l that was run, and gives it. A large k is run at a few only.
  moveTo(l) {
    const nearest = this.data.sizes[nearestIndex(this.data.sizes, l)];
    this.show(nearest);
    return nearest;
  }

  // Shows the results for the value nearest to `l` that was run, on the slider too.
  show(l) {
    const { sizes, k, headlines, notes, graph, tested, signedUp, products, own } = this.data;
    const at = nearestIndex(sizes, l);
    const shown = sizes[at];
    const isOwn = own?.l === shown;
    const run = isOwn ? sizes.length : at; // the visitor's own runs come after those for each l
    this.signedUp = products?.[0].runs[run].inAdvance;
    this.slider.value = shown;
    this.headline.textContent = isOwn ? own.headline : headlines[at];
    this.chosen.replaceChildren("Seeds chosen in advance: ", make("b", "", null, `l = ${shown}`), ` of ${k}`);
    this.nearest.textContent = own && !isOwn ? `Yours are at ${own.l}` : shown === l ? "" : `Your ${l} was not run`;
    this.chart.show(at);
    const mostBrought = Math.max(1, ...this.pictures.flatMap(({ runs }) => runs[run].brought));
    for (const picture of this.pictures) this.showRun(picture, picture.runs[run], mostBrought);
    const names = signedUp?.[run] ? `: ${signedUp[run]}` : "";
    const later = `${k - shown} chosen for the product at hand, ${k - shown > 1 ? "each " : ""}after waiting to see who adopts`;
    this.key.replaceChildren();
    this.addKey("initial", `${shown} chosen in advance${isOwn ? " by you" : ""}, the same for every product${names}`);
    this.addKey("chosen", k > shown ? later : "None left to choose for the product at hand");
    const isSuited = products?.some(({ suited }) => suited.discs.length + suited.nodes.length);
    if (products) {
      const row = this.addKey("reached", "People reached");
      if (isSuited) this.addKey("suited", "Whom it suits", row);
      this.addKey("bars", "How many each seed added", row);
    }
    const typical = products ? "Each picture is the campaign nearest that product's average." : "";
    const averages = `The chart averages ${tested}; a 95% band above the fixed list is a clear gain.`;
    this.note.textContent = [...notes, typical, averages, graph?.caption ?? ""].join(" ");
  }

  addKey(mark, text, row = Object.assign(make("div", "", this.key), { title: text })) {
    make("i", mark, row);
    make("span", "", row, text);
    return row;
  }

  showRun({ view, bars, score }, run, mostBrought) {
    const seeds = (nodes, phase) => nodes.map((node) => ({ node, phase }));
    view.show({
      ...sceneAt([], { pick: -1 }),
      states: new Map(run.reached.map((node) => [node, "reached"])),
      seeds: [...seeds(run.inAdvance, "initial"), ...seeds(run.later, "adaptive")],
      tally: run.tally,
    });
    this.showBars(bars, run, mostBrought);
    score.replaceChildren(make("b", "", null, run.total));
    const parts = make("span", "", score);
    for (const [place, mark] of ["initial", "chosen"].entries()) {
      if (![run.inAdvance, run.later][place].length) continue;
      const part = make("span", "", parts, run.parts[place]);
      make("em", "", part, " from");
      Object.assign(make("i", mark, part), { role: "img", ariaLabel: LEGEND[mark] });
    }
  }

  // Draws a bar for each seed, on a scale that the products share.
  showBars(bars, run, mostBrought) {
    bars.replaceChildren();
    bars.classList.toggle("many", this.data.k > NUMBERED_BARS);
    [...run.inAdvance, ...run.later].forEach((node, turn) => {
      const people = run.brought[turn];
      const column = Object.assign(make("span", "", bars), { title: `${this.data.graph.names[node]} added ${number(people)}` });
      make("small", "", column, number(people));
      const bar = make("u", turn < run.inAdvance.length ? "early" : "late", column);
      bar.style.setProperty("--share", people / mostBrought);
    });
  }

  // Draws this l again in `root`, for `addSaving`. The animation moves l from k down to 0.
  copy(root) {
    const picture = new Instrument(root, this.data, { onMove() {} });
    picture.show(this.slider.valueAsNumber);
    const frames = this.data.sizes.toReversed().map((l, at) => ({ show: () => picture.show(l), milliseconds: at ? 1200 : 2400 }));
    return { picture, frames };
  }

  place() {
    for (const each of [this.chart, ...this.pictures.map(({ view }) => view)]) each.place();
  }

  remove() {
    for (const each of [this.chart, ...this.pictures.map(({ view }) => view)]) each.observer.disconnect();
    this.box.remove();
  }
}
