// The network picture. Its elements are made once; a step only changes their classes and paths.

const NAMED_UP_TO = 40;
const NAME_HEIGHT = 14; // pixels
const LISTED_NAMES = 6;
const FAILED_IN_FULL = 60; // more failed tries than this fade
const FAILED_DRAWN = 400;

// Gives the seeds, the people reached and the tries after `frame.waves` waves of pick `frame.pick`.
// At the pick's end every one of its waves counts as new.
function sceneAt(picks, frame) {
  const scene = { states: new Map(), seeds: [], fired: [], firedEarlier: [], failed: [], tally: [] };
  picks.slice(0, frame.pick + 1).forEach((pick, pickIndex) => {
    const current = pickIndex === frame.pick && !frame.over;
    if (pick.node !== null) {
      scene.seeds.push({ ...pick, current });
      if (pick.phase !== "training" && !pick.spent) scene.states.set(pick.node, "earlier");
    }
    scene.tally.push(...(pick.tally ?? []));
    pick.waves.slice(0, current ? frame.waves : undefined).forEach((wave, index) => {
      const fresh = current && (frame.done || index === frame.waves - 1);
      for (const arc of wave.fired) {
        scene.states.set(arc[1], fresh ? "fresh" : "earlier");
        (fresh ? scene.fired : scene.firedEarlier).push(arc);
      }
      // A map has the people reached, and no tries.
      for (const node of wave.reached ?? []) scene.states.set(node, fresh ? "fresh" : "earlier");
      scene.tally.push(...(wave.tally ?? []));
      if (fresh) for (const arc of wave.failed) scene.failed.push(arc);
    });
  });
  return scene;
}

class GraphView {
  // Views that share a `camera` pan and zoom together. One without is a small, still picture.
  constructor(parent, graph, camera, onPick, action = "Seed") {
    this.isStill = !camera;
    camera ??= { scale: 1, x: 0, y: 0, views: [] };
    Object.assign(this, { graph, camera, onPick, action });
    this.small = !graph.discs && graph.names.length <= NAMED_UP_TO;
    this.box = make("div", this.small ? "graph small" : graph.discs ? "graph map" : "graph", parent);
    this.box.classList.toggle("one-way", Boolean(graph.hasArrows));
    this.svg = draw("svg", { role: onPick ? "group" : "img", "aria-label": "The network" }, this.box);
    if (graph.discs) this.map = new CommunityMap(this.box, this.svg, graph);
    for (const name of ["shaded", "ties", "firedEarlier", "failed", "fired"]) {
      this[name] = draw("path", { class: name }, this.svg);
    }
    // Addresses lose their domains, if that still tells everyone apart.
    const short = graph.names.map((name) => name.replace(/^([^@\s]+)@\S+$/, "$1"));
    this.shortNames = new Set(short).size === short.length ? short : graph.names;
    this.dots = graph.names.map((name, node) => this.addDot(name, node));
    this.marks = draw("g", { class: "marks" }, this.svg);
    this.scene = sceneAt([], { pick: -1 });
    camera.views.push(this);
    if (!this.isStill && (!onPick || !this.small)) this.addZoom();
    this.observer = new ResizeObserver(() => this.place());
    this.observer.observe(this.box);
  }

  addDot(name, node) {
    const dot = draw("circle", { class: "dot" }, this.svg);
    draw("title", {}, dot).textContent = name;
    if (this.onPick) {
      // Hundreds of tab stops would trap the keyboard.
      Object.assign(dot, { tabIndex: this.small ? 0 : -1, role: "button", ariaLabel: `${this.action} ${name}` });
      dot.onclick = () => this.onPick(node);
      dot.onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        this.onPick(node);
      };
    }
    return dot;
  }

  addZoom() {
    const { camera, svg } = this;
    const move = (change) => {
      Object.assign(camera, change);
      camera.views.forEach((view) => view.place());
    };
    // Zooms about the point (`x`, `y`), which is in pixels from the centre.
    const zoom = (factor, x = 0, y = 0) => {
      const scale = Math.min(30, Math.max(1, camera.scale * factor));
      const ratio = scale / camera.scale;
      move({ scale, x: x + (camera.x - x) * ratio, y: y + (camera.y - y) * ratio });
    };
    const tools = make("div", "zoom", this.box);
    button(tools, "Zoom in", "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z", () => zoom(1.5));
    button(tools, "Zoom out", "M5 11h14v2H5z", () => zoom(1 / 1.5));
    const corners = "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z";
    button(tools, "Fit", corners, () => move({ scale: 1, x: 0, y: 0 }));
    svg.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      const [x, y] = pointerIn(this.box, event);
      zoom(Math.exp(-event.deltaY / 250), x - this.width / 2, y - this.height / 2);
    };
    svg.onpointerdown = (start) => {
      if (start.target.onclick) return;
      const [startX, startY] = pointerIn(this.box, start);
      const [offsetX, offsetY] = [camera.x - startX, camera.y - startY];
      svg.setPointerCapture(start.pointerId);
      svg.onpointermove = (event) => {
        const [x, y] = pointerIn(this.box, event);
        move({ x: offsetX + x, y: offsetY + y });
      };
    };
    svg.onlostpointercapture = () => (svg.onpointermove = null);
  }

  // Sets the audiences to label. Only a whole network is labelled, since a part does not keep them together.
  name(audiences) {
    this.audiences = this.graph.whole ? audiences : [];
  }

  // Tints a region, which is some discs of the map or the ground under some people.
  shade({ discs, nodes }) {
    this.map?.mark("suited", discs);
    this.shadedNodes = nodes;
  }

  // Outlines a region's discs, or dims everyone but its people. Null restores the picture.
  pickOut(region) {
    const chosen = new Set(region?.nodes);
    this.map?.mark("picked-out", region?.discs ?? []);
    this.dots.forEach((dot, node) => (dot.style.opacity = !chosen.size || chosen.has(node) ? "" : 0.15));
  }

  // Lays the picture out for the box's current size and the camera.
  place() {
    const { graph, camera } = this;
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    if (!width) return;
    // Kept, since measuring anything in the middle of a step would lay the whole page out again.
    Object.assign(this, { width, height, labelWidths: new Map() });
    const margin = this.map ? 5 : this.isStill ? 6 + width / 28 : this.small ? 42 : 16;
    const [spanX, spanY] = this.map?.spans ?? [graph.x, graph.y].map((axis) => Math.max(...axis, 0.01));
    const fit = [(width - 2 * margin) / spanX, (height - 2 * margin) / spanY];
    const stretch = this.map ? 1 : 1.7; // discs stay round
    const [unitX, unitY] = fit.map((unit) => Math.min(unit, stretch * Math.min(...fit)) * camera.scale);
    const toX = (x) => width / 2 + camera.x + (x - spanX / 2) * unitX;
    const toY = (y) => height / 2 + camera.y + (spanY / 2 - y) * unitY;
    [this.x, this.y] = [graph.x.map(toX), graph.y.map(toY)];
    this.map?.place(toX, toY, unitX);
    const room = Math.sqrt((width * height * camera.scale) / graph.names.length);
    this.radius = Math.min(this.small ? 15 : 7, Math.max(this.isStill ? 1.1 : 1.8, room / 7.5));
    if (this.map) this.radius = Math.min(5, Math.max(1, Math.sqrt(unitX) / (this.isStill ? 10.5 : 7.5)));
    this.dots.forEach((dot, node) => {
      dot.setAttribute("cx", this.x[node].toFixed(1));
      dot.setAttribute("cy", this.y[node].toFixed(1));
      dot.setAttribute("r", this.radius.toFixed(1));
    });
    this.shaded.style.strokeWidth = 4 * this.radius + (this.map ? 2 : width / 22);
    this.ties.setAttribute("d", this.lines(graph.ties, graph.hasArrows));
    this.show(this.scene);
  }

  // Gives one SVG path for all these arcs. With `arrows`, those that are long enough get a head.
  lines(arcs, arrows) {
    const { x, y, radius } = this;
    const at = (...point) => point.map((value) => value.toFixed(1)).join(" ");
    return arcs
      .map(([a, b]) => {
        const line = `M${at(x[a], y[a])}L${at(x[b], y[b])}`;
        const length = Math.hypot(x[b] - x[a], y[b] - y[a]);
        if (!arrows || length < 3.5 * radius) return line;
        const [dx, dy] = [(x[b] - x[a]) / length, (y[b] - y[a]) / length];
        const [tipX, tipY] = [x[b] - dx * (radius + 2), y[b] - dy * (radius + 2)];
        const size = Math.max(4, radius * 0.6);
        const barb = (side) => at(tipX - size * (dx + side * dy), tipY - size * (dy - side * dx));
        return `${line}M${barb(0.55)}L${at(tipX, tipY)}L${barb(-0.55)}`;
      })
      .join("");
  }

  // Shows a scene like those from `sceneAt`: people's states, tries, seeds and labels.
  show(scene) {
    this.scene = scene;
    if (!this.x) return;
    this.dots.forEach((dot, node) => {
      const className = `dot ${scene.states.get(node) ?? ""}`;
      if (dot.getAttribute("class") !== className) dot.setAttribute("class", className);
    });
    const shaded = (this.shadedNodes ?? []).filter((node) => !this.map || scene.states.has(node));
    this.shaded.setAttribute("d", shaded.map((node) => `M${this.x[node].toFixed(1)} ${this.y[node].toFixed(1)}h0`).join(""));
    const arcs = { ...scene, failed: scene.failed.length > FAILED_DRAWN ? [] : scene.failed };
    for (const name of ["firedEarlier", "failed", "fired"]) {
      this[name].setAttribute("d", this.lines(arcs[name], name === "fired"));
    }
    this.failed.style.strokeOpacity = Math.min(1, FAILED_IN_FULL / scene.failed.length);
    this.marks.replaceChildren();
    this.map?.count(scene.tally);
    if (scene.labelsDiscs) this.map?.label(this.marks);
    for (const [a, b, text] of scene.tieNotes ?? []) {
      const middle = { class: "tie", x: (this.x[a] + this.x[b]) / 2, y: (this.y[a] + this.y[b]) / 2 };
      draw("text", middle, this.marks).textContent = text;
    }
    for (const node of scene.candidates ?? []) {
      const ring = { class: "candidate", cx: this.x[node], cy: this.y[node], r: this.radius + 4 };
      draw("circle", ring, this.marks);
    }
    for (const node of scene.listed ?? []) {
      draw("circle", { class: "focus", cx: this.x[node], cy: this.y[node], r: this.radius + 5 }, this.marks);
    }
    const { width } = this;
    const usual = Math.min(width < 150 ? 3.8 : 5.5, width / 9 / Math.sqrt(scene.seeds.length));
    const [size, taken] = [Math.max(usual, this.radius + 1), []];
    for (const seed of scene.seeds) this.drawSeed(seed, this.freeSpot(seed.node, size, taken), size);
    this.seedSpots = new Map(scene.seeds.map(({ node }, at) => [node, taken[at]]));
    this.writeAudiences(taken.map(([x, y]) => ({ x, y, across: 1.2 * size, down: 1.2 * size })), shaded);
    const seeds = new Map(scene.seeds.map((seed) => [seed.node, seed]));
    const named = new Set(scene.listed?.slice(0, LISTED_NAMES));
    const [needed, spare] = [[], []];
    this.graph.names.forEach((name, node) => {
      const inside = this.small && name.length <= 2 && this.radius > 8;
      const strong = seeds.has(node) || scene.states.get(node) === "fresh";
      if (inside) this.write(node, name, 0, strong ? "inside strong" : "inside");
      else if (seeds.get(node)?.current || named.has(node)) needed.push(node);
      else if (this.radius > 10) spare.push(node);
      if (scene.notes?.[node]) this.write(node, scene.notes[node], this.radius + 13, "note");
    });
    this.writeNames(needed, spare);
  }

  // Gives the spot nearest to a person at which a seed covers none of those `taken`, and adds it to them.
  freeSpot(node, size, taken) {
    const { width, height } = this;
    const isInView = ([x, y]) => x >= size && y >= size && x <= width - size && y <= height - size;
    const home = [this.x[node], this.y[node]];
    for (let step = 0; ; step++) {
      const [distance, turn] = [0.6 * size * Math.sqrt(step), 2.4 * step];
      const [x, y] = [home[0] + distance * Math.cos(turn), home[1] + distance * Math.sin(turn)];
      const isFree = taken.every(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY) >= 2.7 * size);
      const isPushedOut = step && isInView(home) && !isInView([x, y]) && distance < width;
      if (this.small || (isFree && !isPushedOut)) return taken[taken.push([x, y]) - 1];
    }
  }

  halfOf(label) {
    const key = `${label.getAttribute("class")} ${label.textContent}`;
    if (!this.labelWidths.has(key)) this.labelWidths.set(key, label.getComputedTextLength());
    return this.labelWidths.get(key) / 2;
  }

  // Moves a label's middle inwards from an edge that would cut it.
  withinEdges(x, label) {
    const [width, half] = [this.width, this.halfOf(label) + 2];
    return x >= 0 && x <= width ? Math.max(half, Math.min(x, width - half)) : x;
  }

  // Draws a square for a seed chosen in advance and a diamond for a later one, crossed out if it was wasted.
  drawSeed({ phase, spent, current }, [x, y], size) {
    if (current) draw("circle", { class: "focus", cx: x, cy: y, r: size * 1.3 + 6 }, this.marks);
    const wide = size * 1.35;
    const square = `M${x - size} ${y - size}h${2 * size}v${2 * size}h${-2 * size}z`;
    const diamond = `M${x} ${y - wide}l${wide} ${wide}l${-wide} ${wide}l${-wide} ${-wide}z`;
    const inAdvance = phase === "training" || phase === "initial";
    draw("path", { class: inAdvance ? "seed initial" : "seed chosen", d: inAdvance ? square : diamond }, this.marks);
    if (spent) {
      const d = `M${x - wide} ${y - wide}l${2 * wide} ${2 * wide}m0 ${-2 * wide}l${-2 * wide} ${2 * wide}`;
      draw("path", { class: "wasted", d }, this.marks);
    }
  }

  // Adds a label `offset` pixels below a person.
  write(node, text, offset, className) {
    const label = draw("text", { class: className, x: this.x[node], y: this.y[node] + offset }, this.marks);
    label.textContent = text;
    return label;
  }

  // Names each audience above its people, or else below them, clear of the `taken` boxes and of each other.
  // Those that the product suits go first, and one with no room is left out.
  writeAudiences(taken, suited) {
    const isSuited = ({ nodes }) => suited.includes(nodes[0]);
    const letters = Math.max(9, Math.min(this.isStill ? 11 : 14, this.width / 18)); // pixels
    for (const audience of (this.audiences ?? []).toSorted((a, b) => isSuited(b) - isSuited(a))) {
      const { name, nodes } = audience;
      const label = draw("text", { class: name.length > 2 ? "audience word" : "audience" }, this.marks);
      label.textContent = name;
      label.classList.toggle("suited", isSuited(audience));
      if (name.length > 2) label.style.fontSize = `${letters}px`;
      const at = (axis, share) => nodes.map((node) => axis[node]).sort((a, b) => a - b)[Math.floor(share * nodes.length)];
      const [x, top, bottom] = [this.withinEdges(at(this.x, 0.5), label), at(this.y, 0.1), at(this.y, 0.9)];
      const [across, down] = [this.halfOf(label), letters / 2];
      const rise = this.radius + 0.8 * letters;
      const heights = this.small ? [top + this.radius + 18] : [top - rise, top - 1.6 * rise, bottom + rise, top, bottom];
      const covers = (y) => taken.some((box) => Math.abs(box.x - x) < box.across + across && Math.abs(box.y - y) < box.down + down);
      const y = heights.find((y) => this.small || (y > down && y < this.height - down && !covers(y)));
      if (y === undefined) {
        label.remove();
        continue;
      }
      setAttributes(label, { x, y });
      taken.push({ x, y, across, down });
    }
  }

  // Writes names above people. A spare one is left out if it would cover another, until zooming makes room.
  writeNames(needed, spare) {
    const written = [];
    [...needed, ...spare].forEach((node, place) => {
      const label = this.write(node, this.shortNames[node], -this.radius - 16, "name");
      const [half, y] = [this.halfOf(label) + 2, this.y[node]];
      const x = this.withinEdges(this.x[node], label);
      const covers = (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < NAME_HEIGHT;
      if (place >= needed.length && written.some(covers)) return label.remove();
      label.setAttribute("x", x);
      written.push({ x, y, half });
    });
  }
}
