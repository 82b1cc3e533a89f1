// The panels beside the picture. Each returns a function that shows one frame.

// The pseudo-code, with the current lines highlighted.
function codePanel(parent, lane) {
  const box = make("div", "code", parent);
  make("div", "policy", box, lane.name);
  const lines = lane.code.map((line) => make("div", line.startsWith(" ") ? "" : "heading", box, line));
  const paper = make("div", "paper", box);
  return (frame) => {
    lines.forEach((line, at) => line.classList.toggle("current", frame.lines.includes(at)));
    Object.assign(paper, { textContent: frame.paper ?? "", hidden: !frame.paper });
  };
}

// The leading candidates, with a bar for each one's expected gain.
function gainsPanel(parent, lane) {
  const box = make("div", "gains", parent);
  const title = make("div", "title", box);
  const key = make("div", "key", box);
  const list = Object.assign(make("div", "rows", box), { tabIndex: 0, role: "group", ariaLabel: "Ranking" });
  const largest = (board) => Math.max(1e-9, ...board.rows.flatMap((row) => [row.before ?? 0, row.now ?? 0]));
  const most = Math.max(...lane.boards.map(largest));
  // One scale for all boards shows gains falling. Bars after a giant cascade would vanish on it,
  // so it is capped at four times this board's largest gain.
  const width = (gain) => `${(100 * Math.max(0, gain ?? 0)) / Math.min(most, 4 * largest(shown))}%`;
  let shown;
  return (frame) => {
    const board = lane.boards[frame.board];
    if (board === shown) return;
    shown = board;
    title.textContent = board.title;
    key.textContent = board.key;
    list.replaceChildren();
    for (const row of board.rows) {
      const line = make("div", row.picked ? "row picked" : "row", list);
      make("span", "who", line, row.name).title = row.name;
      const track = make("span", "track", line);
      if (row.before !== null) make("span", "before", track).style.width = width(row.before);
      make("span", "now", track).style.width = width(row.now);
      make("span", "value", line, row.text);
    }
    const picked = list.querySelector(".picked");
    list.scrollTop = picked ? picked.offsetTop - list.offsetTop - list.clientHeight + 24 : 0;
  };
}

// The score so far, with a column for the score after each seed.
function totalPanel(parent, lane, replay) {
  const box = make("div", "total", parent);
  const figure = make("div", "figure", box);
  const value = make("b", "", figure);
  make("span", "", figure, replay.measure);
  const strip = make("div", "strip", box);
  const most = Math.max(1, ...replay.lanes.flatMap((each) => each.picks.map((pick) => Math.abs(pick.total))));
  const columns = lane.picks.map(() => make("i", "", make("span", "", strip)));
  return (frame) => {
    value.textContent = number(frame.total);
    columns.forEach((column, index) => {
      const known = frame.stage !== "training" && index <= frame.pick;
      const total = index === frame.pick ? frame.total : lane.picks[index].total;
      column.style.height = known ? `${(100 * Math.abs(total)) / most}%` : "0";
      column.className = total < 0 ? "loss" : "";
      column.parentNode.title = known ? `After seed ${index + 1}: ${number(total)}` : "";
    });
  };
}
