// The sentences around the view.

import { DEGREE, countOf, formatValue } from "./numbers.js";

/** @typedef {import("./view.js").View} View */

/** @param {View} view */
export function titleOf(view) {
  const { method, noun, pointCount } = view.scene.data;
  const all = view.scene.ranked.length;
  const reported = view.scene.ranked.filter((group) => view.isReported(group.label)).length;
  const points = countOf(pointCount, "point");
  if (!noun) {
    return `${method}: ${points}`;
  }
  const share = reported < all ? `${formatValue(reported)} of ` : "";
  return `${method}: ${all > 0 ? share + countOf(all, noun) : "no feature"} among ${points}`;
}

/** @param {View} view */
export function bearingOf({ camera, scene }) {
  const azimuth = ((Math.round(camera.azimuth / DEGREE) % 360) + 360) % 360;
  const plunge = Math.round(camera.plunge / DEGREE);
  const tilt = plunge === 0 ? "level" : `${Math.abs(plunge)}° ${plunge > 0 ? "down" : "up"}`;
  return scene.dim === 3 ? `Looking towards ${azimuth}°, ${tilt}.` : "";
}

/** @param {View} view */
export function helpOf({ scene }) {
  const moving = scene.dim === 3
    ? "Drag or use the arrow keys to turn, and add Shift or a second finger to slide."
    : "Drag or use the arrow keys to move.";
  return `${moving} Scroll, pinch or press + and − to zoom. Point at a dot to see its row.`;
}

/**
 * What was left out, and then the writer's notes.
 * @param {View} view
 */
export function notesOf({ scene }) {
  const { labels, notes, noun, pointCount } = scene.data;
  const clutter = scene.groups[0];
  const kinds = [
    {
      shown: clutter.members.length,
      all: clutter.count,
      name: noun ? "points of clutter" : "points",
    },
    {
      shown: labels.length - clutter.members.length,
      all: pointCount - clutter.count,
      name: `points in ${noun}s`,
    },
  ];
  const thinned = kinds.filter(({ shown, all }) => shown < all).map(({ shown, all, name }) =>
    `Thinned to stay smooth: ${formatValue(shown)} of the ${formatValue(all)} ${name} are shown.`);
  const remote = labels.length - scene.pointsInBounds().length;
  const beyond = remote > 0 ? [`Zoom out to see ${countOf(remote, "remote point")}.`] : [];
  return [...thinned, ...beyond, ...notes];
}
