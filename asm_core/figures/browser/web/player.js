// Plays a recorded run, or several side by side. One cursor drives every panel.

const ICONS = {
  start: "M6 6h2v12H6zM18 6v12l-9-6z",
  back: "M15.4 6 9.4 12l6 6-1.4 1.4L6.6 12 14 4.6z",
  forward: "M8.6 6l6 6-6 6 1.4 1.4 7.4-7.4L10 4.6z",
  end: "M16 6h2v12h-2zM6 6v12l9-6z",
  play: "M8 5v14l11-7z",
  pause: "M6 5h4v14H6zM14 5h4v14h-4z",
};

class Player {
  // `earlier` is the player that this one replaces; the viewer's choices carry over.
  // Without one it opens at `step`, counted by seed. `onStep` is told each step that is shown.
  constructor(root, replay, earlier, step = 0, onStep = null) {
    Object.assign(this, { replay, onStep });
    this.frames = replay.lanes[0].frames;
    this.byWave = earlier?.byWave ?? false;
    this.speed = earlier?.speed ?? 1;
    const sameGraph = earlier?.replay.graph.id === replay.graph.id;
    this.camera = { scale: 1, x: 0, y: 0, ...(sameGraph ? earlier.camera : {}), views: [] };
    const race = replay.lanes.length > 1;
    this.stage = make("div", "stage", root);
    this.box = make("div", race ? "player race" : "player", this.stage);
    this.box.tabIndex = 0;
    this.listening = new AbortController();
    make("div", "heading when-alone", this.box, replay.title);
    this.addTransport();
    if (!root.closest?.(".slide")) listenForKeys(this, this.listening.signal);
    const lanes = make("div", "lanes", this.box);
    this.lanes = replay.lanes.map((lane) => (race ? this.addRacer(lanes, lane) : this.addSolo(lanes, lane)));
    const tries = replay.graph.discs ? [] : ["fired", "failed"];
    const key = legend(this.box, ["initial", "chosen", "candidate", "fresh", "earlier", ...tries, "wasted"]);
    if (!race) key.style.setProperty("--policy", replay.lanes[0].colour);
    const failures = (pick) => pick.waves.reduce((sum, wave) => sum + wave.failed.length, 0);
    const isCrowded = replay.lanes.some((lane) => lane.picks.some((pick) => failures(pick) > FAILED_IN_FULL));
    const caption = `${replay.graph.caption} ${isCrowded ? "Where failed tries are many, they fade or are left out." : ""}`.trim();
    if (caption) make("div", "caption", this.box, caption);
    make("div", "caption when-alone", this.box, replay.basis);
    // A re-roll from the last step stays there, to compare outcomes.
    const alike = earlier?.replay.lanes.length === replay.lanes.length;
    const atEnd = alike && earlier.cursor === earlier.frames.length - 1;
    this.steps = this.frames.flatMap((frame, at) => (frame.done ? [at] : []));
    this.go(this.steps[atEnd ? Infinity : earlier ? 0 : step] ?? this.frames.length - 1);
  }

  addTransport() {
    const bar = make("div", "transport", this.box);
    const stopAnd = (action) => () => (this.pause(), action());
    const [back, forward] = [-1, 1].map((direction) => stopAnd(() => this.step(direction)));
    button(bar, "First step", ICONS.start, stopAnd(() => this.go(0)));
    button(bar, "Back", ICONS.back, back);
    this.playButton = button(bar, "Play", ICONS.play, () => (this.timer ? this.pause() : this.play()));
    this.playButton.className = "primary";
    button(bar, "Forward", ICONS.forward, forward);
    button(bar, "Last step", ICONS.end, stopAnd(() => this.go(this.frames.length - 1)));
    this.scrubber = Object.assign(make("input", "", bar), { type: "range", ariaLabel: "Step", min: 0 });
    this.scrubber.oninput = stopAnd(() => this.go(this.stops()[this.scrubber.value]));
    this.where = make("span", "where", bar);
    const [pace] = addMenu(bar, "Speed");
    const choose = (label, options, chosen, action) => {
      const select = Object.assign(make("select", "", pace), { ariaLabel: label });
      for (const [value, text] of options) select.add(new Option(text, value, false, value === chosen));
      select.onchange = () => action(Number(select.value));
    };
    choose("Step size", [[0, "By seed"], [1, "By wave"]], Number(this.byWave), (byWave) => {
      this.byWave = Boolean(byWave);
      this.go(this.stops().find((stop) => stop >= this.cursor));
    });
    choose("Speed", [0.5, 1, 2, 4].map((speed) => [speed, `${speed}× speed`]), this.speed, (speed) => {
      this.speed = speed;
    });
    addSaving(bar, this.replay.lanes.length > 1 ? "race" : "campaign", (root) => this.copy(root));
    addFullScreen(bar, this.stage, this.box, this.listening.signal);
  }

  addLane(parent, lane) {
    const box = make("div", "lane", parent);
    box.style.setProperty("--policy", lane.colour);
    return box;
  }

  addPicture(parent, lane) {
    const view = new GraphView(parent, this.replay.graph, this.camera);
    view.name(this.replay.audiences);
    const belief = lane.belief && beliefPanel(parent, lane.belief, view);
    return (frame) => {
      belief?.(frame.seen, frame === lane.frames.at(-1));
      const scene = sceneAt(frame.stage === "training" ? lane.training : lane.picks, frame);
      const weighing = frame.stage === "training" || (!frame.done && frame.waves === 0);
      const rows = weighing ? lane.boards[frame.board].rows : [];
      view.show({ ...scene, candidates: rows.map((row) => row.node).filter((node) => node !== null) });
    };
  }

  // Lays out a run that is played alone. Returns its panels, each a function that shows a frame.
  addSolo(parent, lane) {
    const box = this.addLane(parent, lane);
    const say = Object.assign(make("p", "say", box), { ariaLive: "polite" });
    const picture = this.addPicture(make("div", "picture", box), lane);
    const side = make("div", "side", box);
    const panels = [totalPanel(side, lane, this.replay), gainsPanel(side, lane), codePanel(side, lane)];
    return [picture, ...panels, (frame) => (say.textContent = frame.say)];
  }

  // Lays out one of several runs side by side. Returns its panels, as `addSolo` does.
  addRacer(parent, lane) {
    const box = this.addLane(parent, lane);
    make("div", "name", box, lane.name);
    const total = totalPanel(box, lane, this.replay);
    const average = make("div", "average", box, lane.average);
    const picture = this.addPicture(box, lane);
    const say = make("p", "say", box);
    average.hidden = !lane.average;
    return [total, picture, (frame) => (say.textContent = frame.brief)];
  }

  // Gives the frames that the cursor can stop at: all of them by wave, or else each finished step.
  stops() {
    return this.frames.flatMap((frame, at) => (this.byWave || frame.done ? [at] : []));
  }

  // Shows the frame with this index in every lane.
  go(cursor) {
    this.cursor = this.box.dataset.cursor = cursor;
    const stops = this.stops();
    Object.assign(this.scrubber, { max: stops.length - 1, value: stops.indexOf(cursor) });
    this.where.textContent = this.scrubber.ariaValueText = this.frames[cursor].where;
    this.lanes.forEach((panels, at) => panels.forEach((show) => show(this.replay.lanes[at].frames[cursor])));
    this.onStep?.(this.steps.findIndex((at) => at >= cursor));
  }

  // Moves to the next stop in this direction, and says whether there was one.
  step(direction) {
    const stops = this.stops();
    const next = stops[stops.indexOf(this.cursor) + direction];
    if (next !== undefined) this.go(next);
    return next !== undefined;
  }

  // Gives how long a frame stays while playing. One with a sentence to read stays longer than a wave.
  millisecondsAt(cursor) {
    const { done, waves } = this.frames[cursor];
    return (done || !waves ? 1800 : 700) / this.speed;
  }

  // Draws this step again in `root`, for `addSaving`. The animation is what Play would show.
  copy(root) {
    const picture = new Player(root, this.replay, this);
    picture.go(this.cursor);
    const frames = this.stops().map((at) => ({ show: () => picture.go(at), milliseconds: this.millisecondsAt(at) }));
    return { picture, frames };
  }

  place() {
    this.camera.views.forEach((view) => view.place());
  }

  play() {
    const last = this.frames.length - 1;
    const tick = () => {
      if (this.cursor === last) return this.pause();
      this.timer = setTimeout(() => (this.step(1), tick()), this.millisecondsAt(this.cursor));
    };
    this.setPlayButton("Pause", ICONS.pause);
    if (this.cursor === last) this.go(0);
    else this.step(1);
    tick();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.setPlayButton("Play", ICONS.play);
  }

  setPlayButton(label, icon) {
    this.playButton.title = this.playButton.ariaLabel = label;
    this.playButton.querySelector("path").setAttribute("d", icon);
  }

  remove() {
    this.pause();
    this.camera.views.forEach((view) => view.observer.disconnect());
    this.listening.abort();
    this.stage.remove();
  }
}
