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
