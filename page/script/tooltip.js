// Shows the input's row for the point under the pointer.

import { append, byId } from "./dom.js";
import { clamp } from "./numbers.js";

// Pixels from the point, which keep the text from under the pointer.
const TOOLTIP_GAP = 16;

/** @param {import("./view.js").View} view */
function factsOf(view) {
  const { cells, columns, labels, noun, rows } = view.scene.data;
  const label = labels[view.pointed];
  const group = noun ? [[noun, view.isReported(label) ? String(label) : "clutter"]] : [];
  const filled = cells[view.pointed].map((cell, i) => [columns[i], cell]).filter((fact) => fact[1]);
  return [["row", String(rows[view.pointed])], ...group, ...filled];
}

/** @param {import("./view.js").View} view */
export function showTooltip(view) {
  const { camera, pixels, pointed } = view;
  const tooltip = byId("tooltip");
  tooltip.textContent = "";
  tooltip.hidden = pointed < 0;
  if (pointed < 0) {
    return;
  }
  for (const [name, text] of factsOf(view)) {
    append(tooltip, "dt", name);
    append(tooltip, "dd", text);
  }
  const [x, y] = [pixels[3 * pointed], pixels[3 * pointed + 1]];
  const [width, height] = [tooltip.offsetWidth, tooltip.offsetHeight];
  const left = x + TOOLTIP_GAP + width < camera.width ? x + TOOLTIP_GAP : x - TOOLTIP_GAP - width;
  tooltip.style.left = `${Math.max(left, 0)}px`;
  tooltip.style.top = `${clamp(y + TOOLTIP_GAP, 0, Math.max(camera.height - height, 0))}px`;
}
