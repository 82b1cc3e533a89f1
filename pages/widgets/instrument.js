// Streamlit calls this whenever the instrument's data or the server's l has changed.

const mounted = new WeakMap(); // each element's instrument, its l, and when that was last moved

export default function ({ data, parentElement, setTriggerValue }) {
  const held = mounted.get(parentElement) ?? { movedAt: 0 };
  mounted.set(parentElement, held);
  held.send = setTriggerValue;
  // The server's answer to an earlier move of l must not undo a later move, or a drag under way.
  const isLate = data.movedAt < held.movedAt || (data.l === held.l && held.id === data.id);
  if (!isLate) held.l = data.l;
  const isNew = held.id !== data.id;
  if (isNew) {
    const move = (l) => {
      // The visitor's own people fix l. The slider then only looks at TGP's other sets.
      if (data.own) return;
      Object.assign(held, { l, movedAt: Math.max(Date.now(), held.movedAt + 1) });
      held.send("moved", { l, at: held.movedAt });
    };
    held.instrument?.remove();
    held.instrument = new Instrument(parentElement, data, {
      onMove: move,
      onUnknown: () => held.send("unknown", true),
      onPeople: (nodes) => held.send("people", { network: data.network, nodes }),
    });
    held.id = data.id;
  }
  if (isNew || !isLate) held.instrument.show(Math.min(held.l, data.k));
}
