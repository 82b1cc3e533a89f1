// A replay on a stage: keys that need no click first, and the whole screen.

const STEP_KEYS = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 }; // clickers send the last two
const TAKES_TEXT = "textarea, select, [contenteditable], input:not([type=range], [type=radio], [type=checkbox])";
const SLIDERS = "[type=range], [role=slider]";
const TAKES_ARROWS = "[type=radio], [role=radio], [role=tab], [role=option], [role=menuitem]";
const TAKES_SPACE = "button, summary, input, [role=button]";
const FULL_SCREEN_ICON = "M3 3h8v2H6.4l4.3 4.3-1.4 1.4L5 6.4V11H3zM21 21h-8v-2h4.6l-4.3-4.3 1.4-1.4 4.3 4.3V13h2z";

let isFocusFromPointer = false; // a control that was merely clicked does not keep its keys

// Gives the player the page's keys while it is in view, until `signal` is aborted.
function listenForKeys(player, signal) {
  const onKey = (event) => {
    if (!player.box.isConnected) return player.remove(); // the page has changed
    if (event.key === "Tab") isFocusFromPointer = false;
    const [target] = event.composedPath();
    const isOn = (controls) => target !== player.scrubber && target.matches?.(controls);
    const isChord = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (isChord || isOn(TAKES_TEXT) || !isInView(player.box)) return;
    if (event.key in STEP_KEYS) {
      const isPageKey = event.key.startsWith("Page");
      if (!isPageKey && (isOn(SLIDERS) || (isOn(TAKES_ARROWS) && !isFocusFromPointer))) return;
      player.pause();
      const hasMoved = player.step(STEP_KEYS[event.key]);
      // Beyond either end, PageDown and PageUp scroll as usual.
      if (isPageKey && !hasMoved && !target.matches?.(SLIDERS)) return;
    } else if (event.key === " " && (isFocusFromPointer || !isOn(TAKES_SPACE))) player.playButton.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("pointerdown", () => (isFocusFromPointer = true), { capture: true, signal });
  addEventListener("keydown", onKey, { capture: true, signal });
}

function isInView(element) {
  const { top, bottom, height } = element.getBoundingClientRect();
  return height > 0 && Math.min(bottom, innerHeight) - Math.max(top, 0) >= Math.min(height, innerHeight) / 3;
}

// Adds a button that gives `stage` the whole screen, with `box` in it enlarged as a slide would be.
function addFullScreen(parent, stage, box, signal) {
  if (!document.fullscreenEnabled) return;
  const isFull = () => stage.matches(":fullscreen");
  button(parent, "Full screen", FULL_SCREEN_ICON, () => (isFull() ? document.exitFullscreen() : stage.requestFullscreen()));
  const fit = () => {
    const scale = Math.max(1, Math.min(innerWidth / SLIDE.width, innerHeight / SLIDE.height));
    box.classList.toggle("alone", isFull() || stage.classList.contains("fills-window"));
    box.style.cssText = isFull() ? `width: ${100 / scale}%; height: ${100 / scale}%; transform: scale(${scale})` : "";
  };
  stage.onfullscreenchange = fit;
  addEventListener("resize", fit, { signal });
}

// Plays a replay that has the window to itself, as in a notebook's frame.
function fillWindow(root, replay) {
  const { stage, box } = new Player(root, replay);
  stage.classList.add("fills-window");
  box.classList.add("alone");
}
