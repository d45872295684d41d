// Starts the page.

import { helpOf, notesOf } from "./captions.js";
import { readData } from "./data.js";
import { append, byId } from "./dom.js";
import { Explorer } from "./explorer.js";
import { Gestures, ZOOM_STEP } from "./gestures.js";
import { Scene } from "./scene.js";
import { View } from "./view.js";

// Those that would drop a group are offered. Strong features have q-values far below the usual
// rates, so the steps grow.
const ERROR_RATES = [0.1, 0.05, 0.01, 1e-3, 1e-4, 1e-6, 1e-9, 1e-15, 1e-30];

/** @param {Explorer} explorer */
function connectButtons(explorer) {
  const { camera, scene } = explorer.view;
  const zoom = (/** @type {number} */ factor) => {
    camera.magnify(factor);
    explorer.moved();
  };
  const actions = {
    whole: () => explorer.showAll(),
    above: () => explorer.lookFromAbove(),
    along: () => explorer.lookLevel(0),
    across: () => explorer.lookLevel(-Math.PI / 2),
    closer: () => zoom(ZOOM_STEP),
    further: () => zoom(1 / ZOOM_STEP),
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).addEventListener("click", action);
  }
  byId("above").hidden = scene.dim < 3;
  byId("along").hidden = byId("across").hidden = scene.dim < 3 || scene.data.strikes.length === 0;
  document.addEventListener("keydown", (event) => event.key === "Escape" && explorer.select(0));
}

/** @param {Explorer} explorer */
function connectFilters(explorer) {
  const { view } = explorer;
  const clutter = /** @type {HTMLInputElement} */ (byId("clutter"));
  clutter.addEventListener("change", () => {
    view.showsClutter = clutter.checked;
    view.restyle();
  });
  byId("clutter-control").hidden = byId("side").hidden = view.scene.ranked.length === 0;
  const menu = /** @type {HTMLSelectElement} */ (byId("rate"));
  const rates = ERROR_RATES.filter((rate) => view.scene.data.levels.some((level) => level > rate));
  append(menu, "option", "as fitted").value = "Infinity";
  rates.forEach((rate) => append(menu, "option", rate < 1e-3 ? rate.toExponential() : `${rate}`));
  menu.addEventListener("change", () => explorer.setErrorRate(Number(menu.value)));
  byId("rate-control").hidden = rates.length === 0;
}

function start() {
  const view = new View(/** @type {HTMLCanvasElement} */ (byId("view")), new Scene(readData()));
  const explorer = new Explorer(view);
  connectButtons(explorer);
  connectFilters(explorer);
  byId("help").textContent = helpOf(view);
  notesOf(view).forEach((note) => append(byId("notes"), "p", note));
  explorer.setErrorRate(Infinity);
  view.resize();
  explorer.showAll();
  new Gestures(view, explorer);
  new ResizeObserver(() => explorer.resize()).observe(view.canvas);
}

start();
