// Streamlit calls this on every rerun. A picture is rebuilt only when its data has changed.

const mounted = new WeakMap();

// A replay's current step is kept in sessionStorage and in the URL. It is not sent to the server, as a
// message just after a click on a link would cancel the change of page. `data.step` is the step in the
// link that was opened.
const positionKey = (data) => `${data.id} from ${data.step}`;

function savedPosition(data) {
  try {
    const [name, step] = JSON.parse(sessionStorage.getItem("replay-place"));
    return name === positionKey(data) ? step : data.step;
  } catch {
    return data.step;
  }
}

const URL_SPACING = 250; // ms. Safari limits how often the URL may change, and Streamlit needs its share.
let urlTimer = null;
let latestStep = null; // not yet in the URL

function savePosition(data, step) {
  try {
    sessionStorage.setItem("replay-place", JSON.stringify([positionKey(data), step]));
  } catch {
    // Storage may be off.
  }
  latestStep = step;
  if (!urlTimer) writeStep();
}

function writeStep() {
  const [url, step] = [new URL(location.href), latestStep];
  [urlTimer, latestStep] = [null, null];
  if (step === null || !url.pathname.endsWith("/step_through")) return;
  if (step) url.searchParams.set("step", step);
  else url.searchParams.delete("step");
  history.replaceState(history.state, "", url);
  urlTimer = setTimeout(writeStep, URL_SPACING);
}

export default function ({ data, parentElement, setTriggerValue }) {
  const earlier = mounted.get(parentElement);
  if (earlier?.id === data.id) return;
  earlier?.picture.remove();
  const onPick = data.clickable ? (node) => setTriggerValue("picked", node) : null;
  const picture =
    data.kind === "player"
      ? new Player(parentElement, data, earlier?.picture, savedPosition(data), (step) => savePosition(data, step))
      : new Board(parentElement, data, onPick, earlier?.picture);
  mounted.set(parentElement, { id: data.id, picture });
}
