// The ground of a large network's picture: a disc for each community, which tells its facts when pointed at.

const LABELLED_FROM = 30; // pixels of radius

class CommunityMap {
  constructor(box, svg, graph) {
    Object.assign(this, { box, graph });
    this.links = graph.links.map(([, , weight]) => draw("line", { class: "link", "stroke-width": 0.6 + 3 * weight }, svg));
    this.discs = graph.discs.map((disc) => draw("circle", { class: disc.gathered ? "disc gathered" : "disc" }, svg));
    this.tip = Object.assign(make("div", "tip", box), { hidden: true });
    // By position and not by target, so that the marks on a disc do not hide it from the pointer.
    svg.addEventListener("pointermove", (event) => this.point(event));
    svg.addEventListener("pointerdown", (event) => this.point(event));
    svg.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.tell(-1));
  }

  // The width and height that the discs take, in the map's own units.
  get spans() {
    return ["x", "y"].map((axis) => Math.max(...this.graph.discs.map((disc) => disc[axis] + disc.r)));
  }

  // `toX` and `toY` turn the map's units into pixels, and `unit` is one of them in pixels.
  place(toX, toY, unit) {
    this.circles = this.graph.discs.map(({ x, y, r }) => ({ cx: toX(x), cy: toY(y), r: r * unit }));
    this.discs.forEach((disc, at) => setAttributes(disc, this.circles[at]));
    this.graph.links.forEach(([a, b], at) => {
      const [from, to] = [this.circles[a], this.circles[b]];
      setAttributes(this.links[at], { x1: from.cx, y1: from.cy, x2: to.cx, y2: to.cy });
    });
  }

  // Gives these discs a class, and takes it from the others.
  mark(className, discs) {
    this.discs.forEach((disc, at) => disc.classList.toggle(className, discs.includes(at)));
  }

  // Sets how many were reached, from pairs of a disc and a count. Without any, nobody is being counted.
  count(tally) {
    this.reached = tally && this.discs.map(() => 0);
    for (const [disc, people] of tally ?? []) this.reached[disc] += people;
    this.tell(this.pointedAt ?? -1);
  }

  // Writes each disc's size and its best-connected person on it, where there is room.
  label(parent) {
    this.graph.discs.forEach(({ people, hub, gathered }, at) => {
      const { cx, cy, r } = this.circles[at];
      if (r < LABELLED_FROM / 2.2) return;
      const write = (className, y, text) => Object.assign(draw("text", { class: className, x: cx, y }, parent), { textContent: text });
      const name = r >= LABELLED_FROM && !gathered && write("hub", cy + 9, hub);
      const fits = name && name.getComputedTextLength() < 1.9 * r;
      if (name && !fits) name.remove();
      write("size", fits ? cy - 7 : cy, number(people));
    });
  }

  point(event) {
    const [x, y] = pointerIn(this.box, event);
    this.tell(this.circles.findIndex(({ cx, cy, r }) => Math.hypot(x - cx, y - cy) <= r));
    this.tip.classList.toggle("above", y > this.box.clientHeight / 2);
  }

  tell(at) {
    this.pointedAt = at;
    this.mark("pointed", [at]);
    this.tip.hidden = at < 0;
    if (at < 0) return;
    const { title, about } = this.graph.discs[at];
    this.tip.replaceChildren(make("b", "", null, title), make("div", "", null, about));
    if (this.reached) make("div", "", this.tip, `${number(this.reached[at])} reached`);
  }
}
