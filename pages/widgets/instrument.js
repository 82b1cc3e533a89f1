// Streamlit calls this whenever the instrument's data or the server's l has changed.

const mounted = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  const held = mounted.get(parentElement) ?? { movedAt: 0 };
  mounted.set(parentElement, held);
  held.send = setTriggerValue;
  // An answer to an earlier move must not undo a later one, nor one that is still being made.
  const isLate = data.movedAt < held.movedAt || (data.l === held.l && held.id === data.id);
  if (!isLate) held.l = data.l;
  const isNew = held.id !== data.id;
  if (isNew) {
    const move = (l) => {
      Object.assign(held, { l, movedAt: Math.max(Date.now(), held.movedAt + 1) });
      held.send("moved", { l, at: held.movedAt });
    };
    held.instrument?.remove();
    held.instrument = new Instrument(parentElement, data, move, () => held.send("unknown", true));
    held.id = data.id;
  }
  if (isNew || !isLate) held.instrument.show(Math.min(held.l, data.k));
}
