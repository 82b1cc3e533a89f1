// A saved report's instrument and replays, which share one l. Nothing here needs a server.

function startReport(data, css) {
  const [top, below] = ["instrument", "replays"].map((id) => shadowIn(id, css));
  const sizes = Object.keys(data.alone).map(Number);
  const bar = make("div", "player choices", below);
  let [kind, player] = [data.plan ? "plan" : "alone", null];
  const names = { ...(data.plan && { plan: "The plan" }), alone: "Watch each cascade (TGP)", race: "A race" };
  const buttons = Object.entries(names).map(([each, name]) => {
    const onclick = () => ((kind = each), showReplay());
    return Object.assign(make("button", "wide", bar, name), { value: each, onclick });
  });
  const select = make("select", "", make("label", "", bar, "Seeds chosen in advance "));
  for (const l of sizes) select.add(new Option(l, l));
  const about = make("p", "caption", bar);

  function showReplay() {
    const replay = kind === "plan" ? data.plan : data[kind][select.value];
    for (const each of buttons) each.ariaPressed = String(each.value === kind);
    about.textContent = `${replay.title}. One run is an anecdote; the charts show averages. The arrow keys step.`;
    if (player?.replay === replay) return;
    player?.remove();
    player = new Player(below, replay, player);
  }

  function moveTo(l) {
    select.value = sizes[nearestIndex(sizes, l)];
    if (kind === "plan" && l !== data.l) kind = "alone";
    showReplay();
  }

  const instrument = new Instrument(top, data.instrument, { onMove: moveTo });
  const setL = (l) => (instrument.moveTo(l), moveTo(l));
  select.onchange = () => (setL(Number(select.value)), select.blur());
  if (data.plan) buttons[0].addEventListener("click", () => setL(data.l));
  setL(data.l);
}
