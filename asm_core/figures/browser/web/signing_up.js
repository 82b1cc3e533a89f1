// Lets a mouse change the seeds in advance on a small picture, whose dots are too small to hit exactly.

const CLICK_RADIUS = 10; // pixels

// `current()` gives the places of those who are signed up, and `onChange` is given the new ones.
function addSigningUp(view, current, k, onChange) {
  const tip = Object.assign(make("div", "action", view.box.parentNode), { hidden: true });
  const ring = draw("circle", { class: "focus", r: 0 }, view.svg);

  // Gives the person nearest to the pointer, with their spot. A square counts as nearer than a dot.
  function target(event) {
    const [x, y] = pointerIn(view.box, event);
    let [best, least] = [null, CLICK_RADIUS];
    view.graph.names.forEach((_, node) => {
      const seed = view.seedSpots.get(node);
      if (view.map && !seed && !view.scene.states.has(node)) return; // not drawn
      const spot = seed ?? [view.x[node], view.y[node]];
      const distance = Math.hypot(spot[0] - x, spot[1] - y) - (seed ? CLICK_RADIUS / 2 : 0);
      if (distance < least) [best, least] = [{ node, spot }, distance];
    });
    return best;
  }

  // Gives what a click on this person would do, in words, and whom it would leave signed up.
  function editFor(node) {
    const [people, name] = [current(), view.graph.names[node].replace(/^\d+$/, "Person $&")];
    if (people.includes(node)) return [`Drop ${name}`, people.filter((each) => each !== node)];
    return people.length < k ? [`Sign up ${name}`, [...people, node]] : [`All ${k} are signed up. Drop one first`];
  }

  function point(found) {
    tip.hidden = !found;
    view.svg.style.cursor = found ? "pointer" : "";
    setAttributes(ring, found ? { cx: found.spot[0], cy: found.spot[1], r: CLICK_RADIUS } : { r: 0 });
    if (found) tip.textContent = editFor(found.node)[0];
  }

  // A finger is too broad, and a tap on the map already asks about a community.
  const ofMouse = (action) => (event) => event.pointerType !== "touch" && action(target(event), event);
  view.svg.addEventListener("pointermove", ofMouse(point));
  view.svg.addEventListener("pointerleave", () => point(null));
  view.svg.addEventListener("pointerup", ofMouse((found, event) => {
    const people = found && event.button === 0 && editFor(found.node)[1];
    if (people) onChange(people);
    point(found);
  }));
}
