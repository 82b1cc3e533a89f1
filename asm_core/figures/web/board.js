// A small network whose people can be clicked. The newest pick's cascade plays wave by wave.

class Board {
  constructor(root, board, onPick) {
    this.box = make("div", "player board", root);
    this.box.style.setProperty("--policy", board.colour);
    this.view = new GraphView(this.box, board.graph, { scale: 1, x: 0, y: 0, views: [] }, onPick);
    if (board.belief) beliefPanel(this.box, board.belief, this.view)(board.belief.states.length - 1, false);
    legend(this.box, board.legend);
    const pick = board.picks.length - 1;
    const count = board.picks[pick]?.waves.length ?? 0;
    const show = (waves) => {
      const done = board.still || waves > count;
      const scene = sceneAt(board.picks, { pick, waves, done, over: board.still });
      this.view.show({ ...scene, notes: board.notes, tieNotes: board.tieNotes });
      if (!done) this.timer = setTimeout(() => show(waves + 1), waves ? 550 : 250);
    };
    show(0);
  }

  remove() {
    clearTimeout(this.timer);
    this.view.observer.disconnect();
    this.box.remove();
  }
}
