// Keeps a visitor's files in their own browser. Each request holds all that is still outstanding,
// and can safely be carried out twice.

let latest; // the server's latest request, and the function that sends a reply
const otherTabs = new BroadcastChannel("seeds-in-advance");

// Wraps an IndexedDB request or transaction in a promise.
const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = request.onblocked = () => reject(request.error);
  });

const emptyReply = () => ({ kept: {}, got: {}, clashes: [], failed: true });

// Carries out a request's writes (`puts`) and reads (`gets`) in one transaction, and gives the reply.
// A write is refused as a clash if another tab has changed a slot since this session last saw it.
async function exchange({ session, slots, gets, puts, part }) {
  const opening = indexedDB.open("seeds-in-advance", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  const database = await done(opening);
  const writes = Object.keys(puts).length;
  const work = database.transaction("files", writes ? "readwrite" : "readonly");
  const [files, finished] = [work.objectStore("files"), done(work)];
  const reply = { ...emptyReply(), failed: false };
  const labels = {};
  for (const slot of slots) labels[slot] = await done(files.get(`label:${slot}`));
  const isAnotherTabs = ([slot, tag]) => labels[slot] && labels[slot].session !== session && labels[slot].tag !== tag;
  for (const slot of slots) {
    let label = labels[slot];
    const [put, get] = [puts[slot], gets[slot]];
    if (put && Object.entries(put.seen).some(isAnotherTabs)) {
      reply.clashes.push(slot);
    } else if (put && !put.label) {
      label = undefined;
      for (const half of ["label", "content"]) files.delete(`${half}:${slot}`);
    } else if (put && (put.content !== null || label?.tag === put.label.tag)) {
      label = { ...put.label, session };
      files.put(label, `label:${slot}`);
      if (put.content !== null) files.put(put.content, `content:${slot}`);
    }
    if (label) reply.kept[slot] = label;
    if (label && get && label.tag.endsWith(get.ending)) {
      const content = await done(files.get(`content:${slot}`));
      const start = label.tag === get.tag ? get.start : 0; // another tab may save between parts
      reply.got[slot] = { start, text: content.slice(start, start + part), size: content.length };
    }
  }
  await finished.finally(() => database.close());
  if (writes) otherTabs.postMessage("changed");
  return reply;
}

const isAsking = ({ gets, puts }) => Object.keys({ ...gets, ...puts }).length > 0;

// Answers the latest request. Every reply costs a rerun, so if the request has nothing to read or
// write, a reply is sent only when the store differs from what the server knows.
async function answer() {
  const request = latest.data;
  const reply = await exchange(request).catch(emptyReply);
  const lasting = (await navigator.storage?.persisted().catch(() => false)) ?? false;
  const hasNews =
    request.slots.some((slot) => reply.kept[slot]?.tag !== request.known[slot]) ||
    ("campaign" in reply.kept && lasting !== request.lasting);
  if (latest.data.id === request.id && (hasNews || isAsking(request))) {
    send({ ...reply, lasting, id: request.id });
  }
}

// Tells the server of changes that it did not ask about, such as another tab's.
function checkForChanges() {
  if (latest && !document.hidden && !isAsking(latest.data)) answer();
}
otherTabs.onmessage = checkForChanges;
document.addEventListener("visibilitychange", checkForChanges);

// A reply reruns the page in view, which would cancel a change of page that is under way. So after
// a click on a link to another page, replies wait until the path has changed.
const LONGEST_CHANGE_OF_PAGE = 10_000; // milliseconds
let changeOfPage = Promise.resolve();

async function untilLeaving(path) {
  const deadline = performance.now() + LONGEST_CHANGE_OF_PAGE;
  while (location.pathname === path && performance.now() < deadline) await new Promise((wake) => setTimeout(wake, 50));
}

function noteLink({ target, ctrlKey, metaKey, shiftKey }) {
  const link = target.closest?.("a[href]:not([download])");
  const isAnotherPage = link?.origin === location.origin && link.pathname !== location.pathname;
  if (isAnotherPage && !(ctrlKey || metaKey || shiftKey)) changeOfPage = untilLeaving(location.pathname);
}
addEventListener("click", noteLink, true);

const send = (reply) => changeOfPage.then(() => latest.setTriggerValue("reply", reply));

// Streamlit reconnects to a restarted server without running the page, and would lose the next click.
// An empty reply on reconnecting makes it run the page.
const STATE = "data-test-connection-state";
new MutationObserver(([{ target }]) => target.getAttribute(STATE) === "CONNECTED" && latest && send({ id: "" })).observe(
  document.querySelector(`[${STATE}]`) ?? document.body,
  { attributeFilter: [STATE] },
);

// Some browsers prompt the visitor when asked for persistent storage, so it is asked for once, and
// only when a campaign is stored.
let hasAskedToLast = false;

export default function ({ data, setTriggerValue }) {
  latest = { data, setTriggerValue };
  if (data.puts.campaign?.label && !hasAskedToLast) {
    hasAskedToLast = true;
    navigator.storage?.persist().then(checkForChanges, () => {});
  }
  answer();
}
