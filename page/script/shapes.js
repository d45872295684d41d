// The curves, sheets and outlines of the groups.

import { cssOf, darker } from "./colours.js";

/** @typedef {import("./view.js").View} View */

// More bold lines would crowd the view.
const MOST_BOLD = 12;

// A shape that spans fewer pixels is lost among its points, and there may be thousands such.
const LEAST_SPAN = 6;

/**
 * Starts a path along the vertices. Returns false, with no path, if it would not be seen.
 * @param {View} view
 * @param {Float64Array} places
 */
function tracePath({ camera, pen }, places) {
  const pixels = camera.project(places);
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < pixels.length; i += 3) {
    left = Math.min(left, pixels[i]);
    right = Math.max(right, pixels[i]);
    top = Math.min(top, pixels[i + 1]);
    bottom = Math.max(bottom, pixels[i + 1]);
  }
  if (right < 0 || left > camera.width || bottom < 0 || top > camera.height
      || Math.max(right - left, bottom - top) < LEAST_SPAN) {
    return false;
  }
  pen.beginPath();
  for (let i = 0; i < pixels.length; i += 3) {
    pen.lineTo(pixels[i], pixels[i + 1]);
  }
  return true;
}

/**
 * While one group is selected, the others have no shapes.
 * @param {View} view
 */
export function drawShapes(view) {
  const { pen, scene, selected } = view;
  const largest = new Set(scene.ranked.slice(0, MOST_BOLD).map((group) => group.label));
  for (const { group, closed, places } of scene.shapes) {
    const isShown = selected > 0 ? group === selected : group === 0 || view.isReported(group);
    if (!isShown || !tracePath(view, places)) {
      continue;
    }
    const isBold = largest.has(group) || group === selected;
    const colour = group > 0 ? scene.groups[group].colour : [64, 64, 64];
    if (closed) {
      pen.closePath();
    }
    if (closed && scene.dim === 3 && isBold) {
      pen.fillStyle = cssOf(colour, 0.1);
      pen.fill();
    }
    pen.strokeStyle = cssOf(darker(colour), isBold ? 0.9 : 0.55);
    pen.lineWidth = isBold && !closed ? 1.8 : 1;
    pen.stroke();
  }
}
