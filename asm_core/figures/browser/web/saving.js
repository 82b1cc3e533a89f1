// Saves a picture for a slide. A copy of it is laid out off screen, and the browser itself paints that.

const SLIDE = { width: 1280, height: 720 };
const PNG_SCALE = 2;
const LAST_FRAME_MS = 4000;

// Adds the Save menu. `copy(root)` draws the picture again in `root`, and returns:
//   picture: the copy, with its `box`, and a `place()` that lays it out at once;
//   frames: for the animation, each with a `show()` and its `milliseconds`.
function addSaving(parent, name, copy) {
  const [menu, summary] = addMenu(parent, "Save");
  const offer = (label, ending, encode) => {
    make("button", "wide", menu, label).onclick = async () => {
      menu.parentNode.open = false;
      if (menu.inert) return;
      menu.inert = true;
      const slide = new Slide(parent, copy);
      try {
        const blob = await encode(slide, (text) => (summary.textContent = text));
        const link = Object.assign(make("a"), { href: URL.createObjectURL(blob), download: `${name}.${ending}` });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
        summary.textContent = "Save";
      } catch (error) {
        summary.textContent = "This browser could not save it";
        throw error;
      } finally {
        slide.remove();
        menu.inert = false;
      }
    };
  };
  offer("This picture (PNG)", "png", async (slide) => {
    const canvas = await slide.paint(PNG_SCALE);
    return new Promise((done) => canvas.toBlob(done));
  });
  offer("An animation (GIF)", "gif", async (slide, tell) => {
    const gif = new AnimatedGif(SLIDE.width, SLIDE.height);
    for (const [at, { show, milliseconds }] of slide.frames.entries()) {
      tell(`Saving ${at + 1} of ${slide.frames.length}`);
      show();
      const image = (await slide.paint(1)).getContext("2d").getImageData(0, 0, SLIDE.width, SLIDE.height);
      gif.add(image, at + 1 < slide.frames.length ? milliseconds : LAST_FRAME_MS);
    }
    return gif.toBlob();
  });
}

class Slide {
  // `original` is any part of the picture on screen, whose colours and style sheets the slide takes.
  constructor(original, copy) {
    const root = original.getRootNode();
    this.css = [...root.querySelectorAll("style")].map((sheet) => sheet.textContent).join("\n");
    this.offScreen = make("div", "off-screen", root);
    this.offScreen.inert = true;
    this.box = make("div", "slide", this.offScreen);
    const style = getComputedStyle(original);
    for (const name of ["text", "background", "secondary-background", "primary"]) {
      const colour = style.getPropertyValue(`--st-${name}-color`);
      if (colour) this.box.style.setProperty(`--st-${name}-color`, colour);
    }
    Object.assign(this.box.style, { width: `${SLIDE.width}px`, height: `${SLIDE.height}px` });
    Object.assign(this, copy(this.box));
    this.picture.box.classList.add("alone");
  }

  // Returns a canvas with the copy as it now stands, `scale` times the slide's size.
  async paint(scale) {
    this.picture.place();
    const size = { width: SLIDE.width * scale, height: SLIDE.height * scale };
    const clone = this.box.cloneNode(true);
    for (const input of clone.querySelectorAll("input")) input.setAttribute("value", input.value);
    clone.style.transform = `scale(${scale})`;
    make("style", "", clone, this.css);
    const svg = draw("svg", size);
    draw("foreignObject", size, svg).append(clone);
    // A name may hold characters that XML forbids.
    const markup = new XMLSerializer().serializeToString(svg).replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "");
    const image = new Image();
    // An address that holds its own data, since a blob's would forbid reading the canvas.
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(markup)}`;
    await image.decode();
    const canvas = Object.assign(make("canvas"), size);
    canvas.getContext("2d", { willReadFrequently: true }).drawImage(image, 0, 0);
    return canvas;
  }

  remove() {
    this.picture.remove();
    this.offScreen.remove();
  }
}
