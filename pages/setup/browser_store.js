// Keeps a visitor's files in their own browser. Each request holds all that is still outstanding.

let latest;

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = request.onblocked = () => reject(request.error);
  });

async function exchange({ session, slots, gets, puts }) {
  const opening = indexedDB.open("seeds-in-advance", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  const database = await done(opening);
  const work = database.transaction("files", Object.keys(puts).length ? "readwrite" : "readonly");
  const [files, finished] = [work.objectStore("files"), done(work)];
  const reply = { kept: {}, got: {}, clashes: [] };
  for (const slot of slots) {
    let label = await done(files.get(`label:${slot}`));
    const put = puts[slot];
    if (put && !put.label) {
      label = undefined;
      for (const part of ["label", "content"]) files.delete(`${part}:${slot}`);
    } else if (put?.after != null && label && label.session !== session && label.tag !== put.after) {
      reply.clashes.push(slot); // another tab has saved since this one last looked
    } else if (put && (put.content !== null || label?.tag === put.label.tag)) {
      label = { ...put.label, session };
      files.put(label, `label:${slot}`);
      if (put.content !== null) files.put(put.content, `content:${slot}`);
    }
    if (label) reply.kept[slot] = label;
    if (label && slot in gets && label.tag.endsWith(gets[slot])) {
      reply.got[slot] = await done(files.get(`content:${slot}`));
    }
  }
  await finished.finally(() => database.close());
  return reply;
}

// A reply reruns the page in view, which would cancel a change of page that is under way.
let linkClickedAt = -Infinity;
addEventListener("click", (event) => event.target.closest?.("a") && (linkClickedAt = performance.now()), true);
function send(reply) {
  const wait = linkClickedAt + 1000 - performance.now();
  if (wait > 0 && linkClickedAt > latest.at) setTimeout(send, wait, reply);
  else latest.setTriggerValue("reply", reply);
}

// Streamlit reconnects to a restarted server without running the page, and would lose the next click.
const STATE = "data-test-connection-state";
new MutationObserver(([{ target }]) => target.getAttribute(STATE) === "CONNECTED" && latest && send({ id: "" })).observe(
  document.querySelector(`[${STATE}]`) ?? document.body,
  { attributeFilter: [STATE] },
);

export default function ({ data, setTriggerValue }) {
  const isNew = latest?.id !== data.id;
  latest = { id: data.id, setTriggerValue, at: performance.now() };
  // A request that is still here may have lost its reply, and can safely be carried out again.
  const asked = Object.keys({ ...data.gets, ...data.puts }).length;
  if (!asked && !(isNew && data.first)) return;
  const stuck = new Promise((_, reject) => setTimeout(reject, 15000));
  Promise.race([exchange(data), stuck])
    .catch(() => ({ kept: {}, got: {}, clashes: [] }))
    .then((reply) => {
      // A visitor who has kept nothing and asked nothing is spared the rerun.
      if (latest.id === data.id && (asked || Object.keys(reply.kept).length)) send({ ...reply, id: data.id });
    });
}
