// Small helpers. All text goes in as text, so a node's name can never become markup.

// Creates an HTML element, and appends it to `parent` if there is one.
function make(tag, className, parent, text) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  if (text !== undefined) element.textContent = text;
  parent?.append(element);
  return element;
}

// Creates an SVG element, and appends it to `parent` if there is one.
function draw(tag, attributes, parent) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  parent?.append(element);
  return element;
}

function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

// Adds a button whose icon is the SVG `path`.
function button(parent, label, path, action) {
  const element = make("button", "", parent);
  element.title = element.ariaLabel = label;
  draw("path", { d: path }, draw("svg", { viewBox: "0 0 24 24" }, element));
  element.onclick = action;
  return element;
}

// Gives the element of this id a shadow root with this style sheet, as Streamlit does a component.
function shadowIn(id, css) {
  const root = document.getElementById(id).attachShadow({ mode: "open" });
  make("style", "", root, css);
  return root;
}

// Adds a menu that folds away. Returns its panel, and the element that holds its title.
function addMenu(parent, title) {
  const fold = make("details", "menu", parent);
  const summary = make("summary", "", fold, title);
  return [make("div", "", fold), summary];
}

// Gives a pointer's place in the pixels of `box`, which the full screen may have enlarged.
function pointerIn(box, { clientX, clientY }) {
  const frame = box.getBoundingClientRect();
  const scale = frame.width / box.offsetWidth;
  return [(clientX - frame.x) / scale, (clientY - frame.y) / scale];
}

function nearestIndex(values, target) {
  return values.reduce((best, value, at) => (Math.abs(value - target) < Math.abs(values[best] - target) ? at : best), 0);
}

function number(value) {
  return value.toLocaleString("en", { maximumFractionDigits: 1 });
}

const LEGEND = {
  initial: "seed chosen in advance",
  chosen: "seed for this product",
  yours: "seed",
  fresh: "newly reached",
  earlier: "reached earlier",
  fired: "persuaded",
  failed: "failed try",
  wasted: "wasted seed",
  candidate: "a leading candidate",
  reached: "reached",
  listed: "contact now",
  marked: "marked by you",
  had: "had it before",
  contact: "their contacts",
  barred: "not to be asked",
};

function legend(parent, keys) {
  const row = make("div", "legend", parent);
  for (const key of keys) {
    const entry = make("span", "", row);
    make("i", key, entry, key === "wasted" ? "✕" : "");
    entry.append(LEGEND[key]);
  }
  return row;
}
