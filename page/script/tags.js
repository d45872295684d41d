// The numbers of the largest groups in view, each with a line to its group.

import { cssOf, darker } from "./colours.js";
import { FONT, drawLine, drawText } from "./pen.js";

/** @typedef {import("./view.js").View} View */

// More would crowd the view.
const MOST_TAGS = 12;

// In pixels: between two numbers, and the distances from its anchor that a number may take.
const TAG_ROOM = 22;
const TAG_DISTANCES = [22, 36, 52, 70];
const TAG_DIRECTIONS = 12;

// The pixels that are looked at under a number lie so far from its middle, across and down.
const PROBES = [-8, -4, 0, 4, 8];

// A number goes so many pixels further to hide one dot fewer.
const PIXELS_PER_DOT = 12;

// A channel below this is not white, nor the pale edge of a dot.
const INKED = 200;

/**
 * @param {View} view
 * @param {number[]} pixel
 */
function isInView({ camera }, [x, y], margin = 0) {
  return x > margin && x < camera.width - margin && y > margin && y < camera.height - margin;
}

/**
 * How many of the probes around a pixel meet a dot.
 * @param {View} view
 * @param {number[]} pixel
 */
function countHidden({ camera, image }, [x, y]) {
  const ratio = image.width / camera.width;
  let count = 0;
  for (const down of PROBES) {
    for (const across of PROBES) {
      const index = Math.floor((y + down) * ratio) * image.width + Math.floor((x + across) * ratio);
      count += Number(image.data[4 * index + 1] < INKED);
    }
  }
  return count;
}

/**
 * The place near the anchor that hides least and is clear of the other numbers, if there is one.
 * @param {View} view
 * @param {number[]} anchor
 * @param {number[][]} taken
 */
function placeTag(view, anchor, taken) {
  let best = null;
  let least = Infinity;
  for (const distance of TAG_DISTANCES) {
    for (let turn = 0; turn < TAG_DIRECTIONS; turn++) {
      const angle = -2 * Math.PI * (turn + 1) / TAG_DIRECTIONS;
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((v, i) => anchor[i] + distance * v);
      const isClear = isInView(view, [x, y], TAG_ROOM / 2)
        && taken.every((other) => Math.hypot(other[0] - x, other[1] - y) > TAG_ROOM);
      const cost = isClear ? distance + PIXELS_PER_DOT * countHidden(view, [x, y]) : Infinity;
      if (cost < least) {
        [best, least] = [[x, y], cost];
      }
    }
  }
  return best;
}

/** @param {View} view */
export function drawTags(view) {
  const { pen, pixels, scene, selected } = view;
  const anchorOf = (/** @type {number} */ point) => [pixels[3 * point], pixels[3 * point + 1]];
  const groups = (selected > 0 ? [scene.groups[selected]] : scene.ranked)
    .filter((group) => view.isReported(group.label) && isInView(view, anchorOf(group.anchor)));
  /** @type {number[][]} */
  const taken = [];
  pen.font = `bold ${FONT}`;
  pen.lineWidth = 1;
  for (const group of groups.slice(0, MOST_TAGS)) {
    const anchor = anchorOf(group.anchor);
    const place = placeTag(view, anchor, taken);
    if (place) {
      const share = 1 - 0.4 * TAG_ROOM / Math.hypot(place[0] - anchor[0], place[1] - anchor[1]);
      pen.fillStyle = pen.strokeStyle = cssOf(darker(group.colour));
      drawLine(pen, anchor, anchor.map((value, i) => value + share * (place[i] - value)));
      drawText(pen, String(group.label), place);
      taken.push(place);
    }
  }
}
