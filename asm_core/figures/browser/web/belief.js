// The learner's belief: a gauge for each audience. Pointing at one highlights its people.

// Builds the gauges. Returns a function that shows the belief after `seen` picks, and the truth if `revealed`.
function beliefPanel(parent, belief, view) {
  const box = make("div", "belief", parent);
  const words = make("div", "words", box);
  make("b", "", words, "How often a try succeeds, by audience");
  const key = make("span", "", words);
  const gauges = make("div", "gauges", box);
  const rates = belief.states.flat().flatMap((each) => [each.high, each.mean]);
  const top = Math.max(1e-9, ...rates, ...(belief.truth ?? []).map((each) => each.rate));
  const height = (rate) => `${(100 * rate) / top}%`;
  view.name(belief.audiences);
  const updaters = belief.audiences.map((audience, at) => {
    const gauge = Object.assign(make("div", "gauge", gauges), { title: audience.about });
    const track = make("div", "track", gauge);
    const [range, mean, truth] = ["range", "mean", "truth"].map((part) => make("i", part, track));
    const label = make("div", "", gauge);
    make("b", "", label, audience.name);
    const value = make("span", "", label);
    gauge.onpointerenter = () => view.pickOut(audience);
    gauge.onpointerleave = () => view.pickOut(null);
    return (state, revealed) => {
      const now = state[at];
      Object.assign(range.style, { bottom: height(now.low), height: height(now.high - now.low) });
      mean.style.bottom = height(now.mean);
      value.textContent = now.text;
      truth.hidden = !revealed;
      if (revealed) truth.style.bottom = height(belief.truth[at].rate);
      gauge.title = `${audience.about}${revealed ? `. In truth: ${belief.truth[at].text}` : ""}`;
    };
  });
  return (seen, revealed) => {
    key.textContent = `Dot: the estimate. Band: ${belief.likely} likely.${revealed ? " Line: the truth." : ""}`;
    updaters.forEach((show) => show(belief.states[seen], revealed));
  };
}
