// Where the scene is seen from. There is no perspective, so one scale holds at every distance.

import { clamp } from "./numbers.js";

// Pixels to the scene's longest side. Beyond the greatest, the digits of the positions run out.
const LEAST_ZOOM = 1e-3;
const GREATEST_ZOOM = 1e9;

// Pixels that a fit leaves clear on each side, for the numbers of the axes.
const FIT_MARGIN = 54;

// Of the scene's longest side. A fit to one point zooms in no further than this.
const LEAST_FIT_EXTENT = 1e-3;

export class Camera {
  constructor() {
    this.width = 1;
    this.height = 1;
    /** The place in the middle of the view, about which it turns. */
    this.centre = [0, 0, 0];
    this.zoom = 1;
    /** The direction of looking, in radians clockwise from the second axis. */
    this.azimuth = 0;
    /** In radians down from the horizontal. */
    this.plunge = Math.PI / 2;
  }

  /** Unit vectors: to the right of the screen, down it, and into it. */
  basis() {
    const [east, north] = [Math.sin(this.azimuth), Math.cos(this.azimuth)];
    const [steep, level] = [Math.sin(this.plunge), Math.cos(this.plunge)];
    return [
      [north, -east, 0],
      [-east * steep, -north * steep, -level],
      [east * level, north * level, -steep],
    ];
  }

  /**
   * For each place: pixels from the left, from the top, and behind the centre.
   * @param {ArrayLike<number>} places
   */
  project(places, out = new Float64Array(places.length)) {
    const middle = [this.width / 2, this.height / 2, 0];
    this.basis().forEach((direction, axis) => {
      const [a, b, c] = direction.map((component) => component * this.zoom);
      const shift = middle[axis] - a * this.centre[0] - b * this.centre[1] - c * this.centre[2];
      for (let i = 0; i < places.length; i += 3) {
        out[i + axis] = a * places[i] + b * places[i + 1] + c * places[i + 2] + shift;
      }
    });
    return out;
  }

  /** @param {number[]} pixels By which the scene moves: right, down, and perhaps away. */
  pan(pixels) {
    const basis = this.basis();
    this.centre = this.centre.map((value, axis) =>
      pixels.reduce((moved, step, i) => moved - step * basis[i][axis] / this.zoom, value));
  }

  /**
   * What is at the pixel (x, y) stays there.
   * @param {number} factor
   */
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    this.pan([this.width / 2 - x, this.height / 2 - y]);
    this.zoom = clamp(this.zoom * factor, LEAST_ZOOM, GREATEST_ZOOM);
    this.pan([x - this.width / 2, y - this.height / 2]);
  }

  /**
   * @param {number} azimuth
   * @param {number} plunge
   */
  turnTo(azimuth, plunge) {
    this.azimuth = azimuth;
    this.plunge = clamp(plunge, -Math.PI / 2, Math.PI / 2);
  }

  /**
   * Centres some of the places, and zooms until they take this share of the view.
   * @param {ArrayLike<number>} places
   * @param {number[]} points
   */
  fit(places, points, share = 1) {
    if (points.length === 0) {
      return;
    }
    const pixels = this.project(places);
    const ranges = [0, 1, 2].map((axis) => [
      points.reduce((least, point) => Math.min(least, pixels[3 * point + axis]), Infinity),
      points.reduce((most, point) => Math.max(most, pixels[3 * point + axis]), -Infinity),
    ]);
    const sides = [this.width, this.height, 0];
    this.pan(ranges.map(([low, high], axis) => (sides[axis] - low - high) / 2));
    const factors = [0, 1].map((axis) => Math.max(sides[axis] - 2 * FIT_MARGIN, sides[axis] / 2)
      / Math.max(ranges[axis][1] - ranges[axis][0], LEAST_FIT_EXTENT * this.zoom));
    this.magnify(share * Math.min(...factors));
  }
}
