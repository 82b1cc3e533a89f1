// A network whose people can be clicked. The newest pick's cascade plays wave by wave.

class Board {
  // `earlier` is the board that this one replaces; the zoom and the keyboard focus carry over.
  constructor(root, board, onPick, earlier) {
    this.box = make("div", "player board", root);
    if (board.colour) this.box.style.setProperty("--policy", board.colour);
    const before = earlier?.view.graph.id === board.graph.id ? earlier : null;
    const camera = { scale: 1, x: 0, y: 0, ...before?.view.camera, views: [] };
    this.view = new GraphView(this.box, board.graph, camera, onPick, board.action);
    this.view.box.classList.toggle("every-mark", Boolean(board.showsEveryMark));
    if (board.height) this.view.box.style.height = board.height;
    if (board.audiences) this.view.name(board.audiences);
    if (board.belief) beliefPanel(this.box, board.belief, this.view)(board.belief.states.length - 1, false);
    legend(this.box, board.legend);
    if (board.graph.caption) make("div", "caption", this.box, board.graph.caption);
    this.view.dots[before?.focused]?.focus({ preventScroll: true });
    const pick = board.picks.length - 1;
    const count = board.picks[pick]?.waves.length ?? 0;
    const show = (waves) => {
      const done = board.still || waves > count;
      const scene = sceneAt(board.picks, { pick, waves, done, over: board.still });
      for (const [node, state] of board.states ?? []) scene.states.set(node, state);
      const { notes, tieNotes, listed, tally, labelsDiscs } = board;
      this.view.show({ ...scene, notes, tieNotes, listed, tally, labelsDiscs });
      if (!done) this.timer = setTimeout(() => show(waves + 1), waves ? 550 : 250);
    };
    show(0);
  }

  remove() {
    this.focused = this.view.dots.indexOf(this.box.getRootNode().activeElement);
    clearTimeout(this.timer);
    this.view.observer.disconnect();
    this.box.remove();
  }
}
