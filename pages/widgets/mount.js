// Streamlit calls this on every rerun. A picture is rebuilt only when its data has changed.

const mounted = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  const earlier = mounted.get(parentElement);
  if (earlier?.id === data.id) return;
  earlier?.picture.remove();
  const onPick = data.clickable ? (node) => setTriggerValue("picked", node) : null;
  const picture =
    data.kind === "player"
      ? new Player(parentElement, data, earlier?.picture, (step) => setTriggerValue("stepped", step))
      : new Board(parentElement, data, onPick, earlier?.picture);
  mounted.set(parentElement, { id: data.id, picture });
}
