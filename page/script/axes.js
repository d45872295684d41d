// What tells the reader where things are: axes or a box, a scale bar and a compass.

import { formatRound, roundStep } from "./numbers.js";
import { FONT, drawLine, drawText } from "./pen.js";

/** @typedef {import("./view.js").View} View */

// The least pixels between ticks, side by side and one above another.
const TICK_ROOM = [90, 50];

// An axis lies along the screen's if the cosine between them is above this: within 0.1 degrees.
const PARALLEL = 0.999998;

// In pixels. An edge of the box that is shorter has no room for its numbers.
const SHORTEST_NUMBERED_EDGE = 70;
const COMPASS_RADIUS = 20;
const LEAST_BAR_LENGTH = 50;

/**
 * Round values of a coordinate between two of its places, each with its own place.
 * @param {View} view
 * @param {number} axis
 * @param {number[]} ends
 * @param {number} count At most.
 */
function ticksOf({ scene }, axis, ends, count) {
  const origin = scene.data.origin[axis];
  const [low, high] = ends.map((end) => origin + end / scene.scales[axis]).sort((a, b) => a - b);
  const step = roundStep((high - low) / count);
  return Array.from({ length: Math.ceil(count) + 1 }, (_, i) => (Math.ceil(low / step) + i) * step)
    .filter((value) => value <= high)
    .map((value) => ({ text: formatRound(value), place: (value - origin) * scene.scales[axis] }));
}

/**
 * A grid for a coordinate that runs along the bottom of the screen (0) or up its side (1).
 * @param {View} view
 * @param {number} axis
 * @param {number} side
 */
function drawGrid(view, axis, side) {
  const { camera, pen } = view;
  const length = side === 0 ? camera.width : camera.height;
  const perPlace = camera.zoom * camera.basis()[side][axis];
  const ends = [-1, 1].map((sign) => camera.centre[axis] + sign * length / 2 / perPlace);
  for (const tick of ticksOf(view, axis, ends, length / TICK_ROOM[side])) {
    const at = length / 2 + (tick.place - camera.centre[axis]) * perPlace;
    if (side === 0) {
      drawLine(pen, [at, 0], [at, camera.height - 40]);
      drawText(pen, tick.text, [at, camera.height - 30]);
    } else if (at > 10 && at < camera.height - 44) {
      drawLine(pen, [26, at], [camera.width, at]);
      drawText(pen, tick.text, [26, at], "left");
    }
  }
  pen.save();
  pen.translate(side === 0 ? length / 2 : 12, side === 0 ? camera.height - 12 : length / 2);
  pen.rotate(-side * Math.PI / 2);
  drawText(pen, view.scene.data.axes[axis], [0, 0]);
  pen.restore();
}

/**
 * The four edges of the scene's box that run along an axis, each as the places of its two ends.
 * @param {View} view
 * @param {number} axis
 */
function edgesAlong({ scene: { bounds } }, axis) {
  const ends = [bounds.low, bounds.high];
  return [[0, 0], [0, 1], [1, 0], [1, 1]].map((sides) => [0, 1].map((end) =>
    [0, 1, 2].map((j) => ends[j === axis ? end : sides[(j - axis + 2) % 3]][j])));
}

/**
 * A title too long for its edge keeps two words, such as "km east".
 * @param {import("./pen.js").Pen} pen
 * @param {string} title
 * @param {number} length
 */
function shorten(pen, title, length) {
  return pen.measureText(title).width > length ? title.split(" ", 2).join(" ") : title;
}

/**
 * Numbers the lowest of the edges, or for the upright axis the leftmost.
 * @param {View} view
 * @param {number} axis
 */
function numberEdge(view, axis) {
  const { camera, pen } = view;
  const outwards = (/** @type {number[][]} */ edge) =>
    (axis === 2 ? -camera.project(edge[0])[0] : camera.project(edge[0])[1]);
  const [from, to] = edgesAlong(view, axis).sort((a, b) => outwards(b) - outwards(a))[0];
  const [x, y, , endX, endY] = camera.project([...from, ...to]);
  const length = Math.hypot(endX - x, endY - y);
  if (length < SHORTEST_NUMBERED_EDGE) {
    return;
  }
  const count = Math.min(length / TICK_ROOM[axis === 2 ? 1 : 0] + 1, 20);
  const slope = axis === 2 ? -Math.PI / 2 : Math.atan((endY - y) / (endX - x));
  const away = axis === 2 ? -1 : 1;
  for (const tick of ticksOf(view, axis, [from[axis], to[axis]], count)) {
    const at = camera.project(from.map((value, j) => (j === axis ? tick.place : value)));
    drawText(pen, tick.text,
      [at[0] - 18 * away * Math.sin(slope), at[1] + 12 * away * Math.cos(slope)]);
  }
  pen.save();
  pen.translate((x + endX) / 2, (y + endY) / 2);
  pen.rotate(slope);
  const title = shorten(pen, view.scene.data.axes[axis], length);
  drawText(pen, title, [0, away * (30 + 12 * Math.abs(Math.sin(slope)))]);
  pen.restore();
}

/** @param {View} view */
function drawBox(view) {
  for (const axis of [0, 1, 2]) {
    for (const [from, to] of edgesAlong(view, axis)) {
      drawLine(view.pen, view.camera.project(from), view.camera.project(to));
    }
    numberEdge(view, axis);
  }
}

/** @param {View} view */
function drawScaleBar({ camera, pen, scene }) {
  const perUnit = camera.zoom * scene.scales[0];
  const length = roundStep(LEAST_BAR_LENGTH / perUnit);
  const right = camera.width - 16;
  pen.fillRect(right - length * perUnit, camera.height - 54, length * perUnit, 3);
  drawText(pen, `${formatRound(length)} ${scene.data.unit}`.trim(),
    [right - length * perUnit / 2, camera.height - 64]);
}

/**
 * Its needle points along the second axis, as it would on a map that is turned with the view.
 * @param {View} view
 */
function drawCompass({ camera, pen, scene }) {
  const [x, y] = [camera.width - 2.2 * COMPASS_RADIUS, 2.2 * COMPASS_RADIUS];
  const towards = (/** @type {number} */ radii) => [
    x - radii * COMPASS_RADIUS * Math.sin(camera.azimuth),
    y - radii * COMPASS_RADIUS * Math.cos(camera.azimuth)];
  pen.strokeStyle = "#555";
  pen.beginPath();
  pen.arc(x, y, COMPASS_RADIUS, 0, 2 * Math.PI);
  pen.stroke();
  pen.lineWidth = 2;
  drawLine(pen, [x, y], towards(1));
  drawText(pen, /north/i.test(scene.data.axes[1]) ? "N" : scene.data.axes[1].slice(0, 3),
    towards(1.55));
}

/** @param {View} view */
export function drawAxes(view) {
  const { camera, pen, scene } = view;
  const aligned = [0, 1].map((side) =>
    camera.basis()[side].findIndex((component) => Math.abs(component) > PARALLEL));
  pen.font = FONT;
  pen.fillStyle = "#333";
  pen.lineWidth = 1;
  const isSquareOn = aligned[1] >= 0;
  pen.strokeStyle = `rgba(0, 0, 0, ${isSquareOn ? 0.07 : 0.16})`;
  if (isSquareOn) {
    aligned.forEach((axis, side) => axis >= 0 && drawGrid(view, axis, side));
  } else {
    drawBox(view);
  }
  if (scene.data.trueAxes >= 2) {
    drawScaleBar(view);
  }
  if (scene.dim === 3) {
    drawCompass(view);
  }
}
