// The data, made ready to draw. A place has three coordinates, of which the third points up.

import { cellOf, chooseColours } from "./colours.js";
import { DEGREE } from "./numbers.js";

/** @typedef {import("./data.js").Data} Data */
/** @typedef {{low: number[], high: number[]}} Bounds */

/**
 * @typedef {object} Group
 * @property {number} label From 1, or 0 for the clutter.
 * @property {number} count Of its points, before any thinning.
 * @property {number[]} members The points that are shown.
 * @property {number} anchor The member that its number points to, or -1 if there is none.
 * @property {number[]} colour Red, green and blue, from 0 to 255.
 */

// Enough points to place the first and the last percentile.
const SAMPLE_SIZE = 2000;

// Clutter is remote if it lies this share of the range between those percentiles beyond them. It is
// left out of the first view, so that one stray row cannot shrink the rest to a dot.
const REMOTE_SHARE = 0.25;

// Beside an anchor, one point of another group undoes so many of its own.
const RIVAL_WEIGHT = 10;

/**
 * The least and the greatest value of one coordinate, but for remote clutter.
 * @param {Data} data
 * @param {number} axis
 */
function rangeOf(data, axis) {
  const values = data.labels.map((_, point) => data.positions[point * data.axes.length + axis]);
  const stride = Math.ceil(values.length / SAMPLE_SIZE);
  const sample = values.filter((_, point) => point % stride === 0).sort((a, b) => a - b);
  const tail = data.noun ? Math.floor(sample.length / 100) : 0;
  const [low, high] = [sample[tail], sample[sample.length - 1 - tail]];
  const slack = data.noun ? REMOTE_SHARE * (high - low) : Infinity;
  const kept = values.filter((value, point) =>
    data.labels[point] > 0 || (value >= low - slack && value <= high + slack));
  return [kept.reduce((a, b) => Math.min(a, b)), kept.reduce((a, b) => Math.max(a, b))];
}

/**
 * What multiplies each coordinate. The longest of the axes that share a unit gets length 1, and so
 * does each other axis.
 * @param {Data} data
 * @param {number[][]} ranges
 */
function scalesOf(data, ranges) {
  const extents = ranges.map(([low, high]) => high - low);
  const shared = Math.max(0, ...extents.slice(0, data.trueAxes));
  return extents.map((extent, axis) =>
    (axis === 2 && data.isDepth ? -1 : 1) / ((axis < data.trueAxes ? shared : extent) || 1));
}

/**
 * Anchors each group where it most outnumbers the others on the map, so that a line to that point
 * can mean no other group.
 * @param {Scene} scene
 */
function chooseAnchors(scene) {
  const tally = (/** @type {number[]} */ points) => points.reduce((counts, point) => {
    const cell = cellOf(scene, point);
    return counts.set(cell, (counts.get(cell) || 0) + 1);
  }, /** @type {Map<number, number>} */ (new Map()));
  const all = tally(scene.ranked.flatMap((group) => group.members));
  for (const group of scene.ranked) {
    const own = tally(group.members);
    let best = -Infinity;
    for (const point of group.members) {
      const cell = cellOf(scene, point);
      const count = own.get(cell) || 0;
      const lead = count - RIVAL_WEIGHT * ((all.get(cell) || 0) - count);
      if (lead > best) {
        [best, group.anchor] = [lead, point];
      }
    }
  }
}

export class Scene {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.dim = data.axes.length;
    const ranges = data.axes.map((_, axis) => rangeOf(data, axis));
    this.scales = scalesOf(data, ranges);
    const corners = [0, 1].map((end) => this.toPlaces(ranges.map((range) => range[end])));
    /** @type {Bounds} */
    this.bounds = {
      low: [0, 1, 2].map((axis) => Math.min(corners[0][axis], corners[1][axis])),
      high: [0, 1, 2].map((axis) => Math.max(corners[0][axis], corners[1][axis])),
    };
    this.places = this.toPlaces(data.positions);
    this.shapes = data.shapes.map((shape) =>
      ({ group: shape.group, closed: shape.closed, places: this.toPlaces(shape.positions) }));
    /** By label. */
    this.groups = this.makeGroups();
    /** Without the clutter, largest first. */
    this.ranked = this.groups.slice(1).sort((a, b) => b.count - a.count || a.label - b.label);
    chooseColours(this);
    chooseAnchors(this);
  }

  /** @param {number[]} positions */
  toPlaces(positions) {
    const places = new Float64Array(3 * positions.length / this.dim);
    positions.forEach((value, index) => {
      const axis = index % this.dim;
      places[3 * (index - axis) / this.dim + axis] = value * this.scales[axis];
    });
    return places;
  }

  /** @returns {Group[]} */
  makeGroups() {
    const { counts, labels, pointCount } = this.data;
    const clutter = counts.reduce((rest, count) => rest - count, pointCount);
    /** @type {number[][]} */
    const lists = [clutter, ...counts].map(() => []);
    labels.forEach((label, point) => lists[label].push(point));
    return lists.map((members, label) => ({
      label,
      count: label > 0 ? counts[label - 1] : clutter,
      members,
      anchor: -1,
      colour: [],
    }));
  }

  /**
   * The points that the first view holds.
   * @returns {number[]}
   */
  pointsInBounds() {
    const { low, high } = this.bounds;
    return [...this.data.labels.keys()].filter((point) => low.every((_, axis) =>
      this.places[3 * point + axis] >= low[axis] && this.places[3 * point + axis] <= high[axis]));
  }

  /**
   * The direction of a group's strike among the places, in radians. NaN if it has none.
   * @param {number} label
   */
  strikeOf(label) {
    const strike = this.data.strikes[label - 1] * DEGREE;
    return Math.atan2(Math.sin(strike) * this.scales[0], Math.cos(strike) * this.scales[1]);
  }
}
