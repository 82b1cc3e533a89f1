// Streamlit calls this on every rerun. A picture is rebuilt only when its data has changed.

const mounted = new WeakMap();

// A replay's place is kept here and in the URL, not on the server: a message sent just after a click
// on a link would cancel the change of page. `data.step` is the place in the link that was opened.
const placeName = (data) => `${data.id} from ${data.step}`;

function placeIn(data) {
  try {
    const [name, step] = JSON.parse(sessionStorage.getItem("replay-place"));
    return name === placeName(data) ? step : data.step;
  } catch {
    return data.step;
  }
}

function keepPlace(data, step) {
  const url = new URL(location.href);
  if (!url.pathname.endsWith("/step_through")) return;
  if (step) url.searchParams.set("step", step);
  else url.searchParams.delete("step");
  try {
    sessionStorage.setItem("replay-place", JSON.stringify([placeName(data), step]));
    history.replaceState(history.state, "", url);
  } catch {
    // Storage may be off, and Safari limits how often the URL may change.
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const earlier = mounted.get(parentElement);
  if (earlier?.id === data.id) return;
  earlier?.picture.remove();
  const onPick = data.clickable ? (node) => setTriggerValue("picked", node) : null;
  const picture =
    data.kind === "player"
      ? new Player(parentElement, data, earlier?.picture, placeIn(data), (step) => keepPlace(data, step))
      : new Board(parentElement, data, onPick, earlier?.picture);
  mounted.set(parentElement, { id: data.id, picture });
}
