// Paints the points straight into an image. A canvas's own circles would take many times as long,
// above all where there is no graphics card.

import { clamp } from "./numbers.js";

/** @typedef {import("./scene.js").Scene} Scene */

/**
 * @typedef {object} Look How the points of one group are painted.
 * @property {number[]} colour
 * @property {number} layer One of the three below.
 */

export const HIDDEN = 0;
export const BEHIND = 1;
export const IN_FRONT = 2;

// Points are sorted into so many steps of distance. The eye sees no finer order.
const DISTANCE_STEPS = 256;

// A dot's radius, in pixels, is this times the fourth root of the area that there is for each. Dots
// then shrink as they crowd, but more slowly than the room between them.
const RADIUS_FACTOR = 0.52;
const GREATEST_RADIUS = 2.6;

// Dots behind are smaller, so that they recede. A heap of dots is darker than one.
const BEHIND_SIZE = 0.8;
const DOT_OPACITY = 0.85;

const WHITE = 0xffffffff;

/**
 * The pixels of a dot with a soft edge: pairs of an offset in the image, and an opacity out of 256.
 * @param {number} radius
 * @param {number} width Of the image.
 */
function stampOf(radius, width) {
  const reach = Math.round(radius);
  const pairs = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const cover = clamp(radius + 0.5 - Math.hypot(x, y), 0, 1);
      if (cover > 0.1) {
        pairs.push(y * width + x, Math.round(256 * DOT_OPACITY * cover));
      }
    }
  }
  return Int32Array.from(pairs);
}

/**
 * Blends two channels at a time, each with a byte of room above it.
 * @param {Int32Array} image
 * @param {number} middle
 * @param {Int32Array} stamp
 * @param {number} ink
 */
function press(image, middle, stamp, ink) {
  const even = ink & 0xff00ff;
  const odd = (ink >>> 8) & 0xff00ff;
  for (let i = 0; i < stamp.length; i += 2) {
    const below = image[middle + stamp[i]];
    const over = stamp[i + 1];
    const low = Math.imul(even, over) + Math.imul(below & 0xff00ff, 256 - over);
    const high = Math.imul(odd, over) + Math.imul((below >>> 8) & 0xff00ff, 256 - over);
    image[middle + stamp[i]] = ((low >>> 8) & 0xff00ff) | (high & 0xff00ff00);
  }
}

export class Dots {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.labels = Int32Array.from(scene.data.labels);
    /** Among points at one distance, those of smaller groups are painted later. */
    this.bySize = Int32Array.from([scene.groups[0], ...scene.ranked].flatMap((g) => g.members));
    this.keys = new Int32Array(this.labels.length);
    /** Begins with the points that were last painted, from back to front. */
    this.order = new Int32Array(this.labels.length);
    this.count = 0;
    this.layers = new Uint8Array(scene.groups.length);
    this.inks = new Int32Array(scene.groups.length);
  }

  /** @param {Look[]} looks One for each group. */
  restyle(looks) {
    const channels = new Uint8Array(this.inks.buffer);
    looks.forEach((look, label) => {
      this.layers[label] = look.layer;
      channels.set([...look.colour, 255], 4 * label);
    });
  }

  /**
   * Orders the points that are in view by layer and then by distance, in a counting sort.
   * @param {Float64Array} pixels
   * @param {import("./camera.js").Camera} camera
   */
  sort(pixels, camera) {
    const { keys, labels, layers, order, bySize } = this;
    const { width, height } = camera;
    const starts = new Int32Array((IN_FRONT + 1) * DISTANCE_STEPS + 1);
    const perPixel = DISTANCE_STEPS / Math.min(2 * camera.zoom, 2 * (width + height));
    for (let point = 0; point < keys.length; point++) {
      const x = pixels[3 * point];
      const y = pixels[3 * point + 1];
      const layer = x >= 0 && x < width && y >= 0 && y < height ? layers[labels[point]] : HIDDEN;
      const step = DISTANCE_STEPS / 2 - pixels[3 * point + 2] * perPixel;
      keys[point] = layer * DISTANCE_STEPS + Math.floor(clamp(step, 0, DISTANCE_STEPS - 1));
      starts[keys[point] + 1] += layer === HIDDEN ? 0 : 1;
    }
    for (let key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    this.count = starts[starts.length - 1];
    for (let i = 0; i < bySize.length; i++) {
      if (keys[bySize[i]] >= DISTANCE_STEPS) {
        order[starts[keys[bySize[i]]]++] = bySize[i];
      }
    }
  }

  /**
   * @param {ImageData} target
   * @param {Float64Array} pixels Of every point, as the camera projects it.
   * @param {import("./camera.js").Camera} camera
   */
  paint(target, pixels, camera) {
    this.sort(pixels, camera);
    const { count, inks, labels, layers, order } = this;
    const { width, height } = target;
    const ratio = width / camera.width;
    const room = camera.width * camera.height / Math.max(count, 1);
    const radius = ratio * Math.min(RADIUS_FACTOR * room ** 0.25, GREATEST_RADIUS);
    const edge = Math.round(radius);
    const [small, large] = [stampOf(BEHIND_SIZE * radius, width), stampOf(radius, width)];
    const image = new Int32Array(target.data.buffer).fill(WHITE);
    for (let i = 0; i < count; i++) {
      const label = labels[order[i]];
      const x = Math.floor(pixels[3 * order[i]] * ratio);
      const y = Math.floor(pixels[3 * order[i] + 1] * ratio);
      if (x >= edge && x < width - edge && y >= edge && y < height - edge) {
        press(image, y * width + x, layers[label] === BEHIND ? small : large, inks[label]);
      }
    }
  }

  /**
   * The painted point nearest to a pixel, or -1 if none is within reach. One behind counts as twice
   * as far, so that a click beside a part finds the part and not the clutter around it.
   * @param {Float64Array} pixels
   * @param {number[]} pixel
   * @param {number} reach
   */
  nearest(pixels, [x, y], reach) {
    let [best, least] = [-1, Infinity];
    for (let i = 0; i < this.count; i++) {
      const point = this.order[i];
      const square = (pixels[3 * point] - x) ** 2 + (pixels[3 * point + 1] - y) ** 2;
      const weighed = this.layers[this.labels[point]] === BEHIND ? 4 * square : square;
      if (square <= reach * reach && weighed <= least) {
        [best, least] = [point, weighed];
      }
    }
    return best;
  }
}
