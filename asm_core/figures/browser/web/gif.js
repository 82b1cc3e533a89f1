// An encoder for animated GIFs, so that a replay can be saved with no server, as from a report.

const GIF_COLOURS = 255; // in each frame's palette; the next index marks an unchanged pixel
const GIF_CODES = 4096;

class AnimatedGif {
  constructor(width, height) {
    this.size = [width, height].flatMap((side) => [side & 255, side >> 8]);
    const loopForEver = [0x21, 0xff, 11, ...new TextEncoder().encode("NETSCAPE2.0"), 3, 1, 0, 0, 0];
    this.parts = ["GIF89a", Uint8Array.from([...this.size, 0x70, 0, 0, ...loopForEver])];
  }

  // Adds a frame from a canvas's `ImageData`. Only the pixels that changed are stored.
  add(image, milliseconds) {
    const pixels = new Uint32Array(image.data.buffer);
    const [palette, indices] = quantize(pixels, this.earlier);
    const delay = Math.round(milliseconds / 10);
    const keepBelowAndShowThrough = 0b101;
    const control = [0x21, 0xf9, 4, keepBelowAndShowThrough, delay & 255, delay >> 8, GIF_COLOURS, 0];
    const ownPaletteOf256 = 0x87;
    this.parts.push(Uint8Array.from([...control, 0x2c, 0, 0, 0, 0, ...this.size, ownPaletteOf256, ...palette, 8]));
    const bytes = lzw(indices);
    for (let start = 0; start < bytes.length; start += 255) {
      const block = bytes.slice(start, start + 255);
      this.parts.push(Uint8Array.from([block.length, ...block]));
    }
    this.parts.push(Uint8Array.of(0));
    this.earlier = pixels;
  }

  toBlob() {
    return new Blob([...this.parts, Uint8Array.of(0x3b)], { type: "image/gif" });
  }
}

// Returns a palette of the commonest colours among the changed pixels, and each pixel's index in it.
function quantize(pixels, earlier) {
  const counts = new Map();
  for (let at = 0; at < pixels.length; at++) {
    if (pixels[at] !== earlier?.[at]) counts.set(pixels[at], (counts.get(pixels[at]) ?? 0) + 1);
  }
  const [palette, indexOf] = [[], new Map()];
  for (const [pixel] of [...counts].sort((a, b) => b[1] - a[1])) {
    const colour = [pixel & 255, (pixel >> 8) & 255, (pixel >> 16) & 255];
    let [nearest, least] = [0, Infinity];
    palette.forEach((other, index) => {
      const distance = (colour[0] - other[0]) ** 2 + (colour[1] - other[1]) ** 2 + (colour[2] - other[2]) ** 2;
      if (distance < least) [nearest, least] = [index, distance];
    });
    // The fuller the palette, the more a colour must differ, so that the edges of text leave room for small marks.
    const isNew = palette.length < GIF_COLOURS && least > (palette.length / 12) ** 2;
    indexOf.set(pixel, isNew ? palette.push(colour) - 1 : nearest);
  }
  const indices = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) {
    indices[at] = pixels[at] === earlier?.[at] ? GIF_COLOURS : indexOf.get(pixels[at]);
  }
  const table = new Uint8Array(3 * 256);
  table.set(palette.flat());
  return [table, indices];
}

// Compresses 8-bit indices by GIF's variant of Lempel–Ziv–Welch.
function lzw(indices) {
  const [clear, end] = [256, 257];
  const [bytes, codes] = [[], new Map()];
  let [width, next, bits, bitCount] = [9, end + 1, 0, 0];
  const write = (code) => {
    bits |= code << bitCount;
    for (bitCount += width; bitCount >= 8; bitCount -= 8, bits >>= 8) bytes.push(bits & 255);
    if (next >= 1 << width && width < 12) width++;
  };
  write(clear);
  let prefix = indices[0];
  for (let at = 1; at < indices.length; at++) {
    const key = (prefix << 8) | indices[at];
    const known = codes.get(key);
    if (known === undefined) {
      write(prefix);
      if (next < GIF_CODES) codes.set(key, next++);
      else {
        write(clear);
        codes.clear();
        [width, next] = [9, end + 1];
      }
    }
    prefix = known ?? indices[at];
  }
  write(prefix);
  write(end);
  return bitCount ? [...bytes, bits] : bytes;
}
