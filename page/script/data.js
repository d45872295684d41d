// What a writer puts in the page. There are two writers: cli/plot/page/, and _page.py in the
// Python package. They give facts only. Colours, order and wording are the script's.
//
// A group is what the labels number: a part in detect, and a feature in any other method.

import { byId } from "./dom.js";

/**
 * @typedef {object} Data
 * @property {string} method
 * @property {string[]} axes The titles of two or three axes.
 * @property {number} trueAxes How many of the first axes share a unit: 0, 2 or 3.
 * @property {string} unit Of lengths, or "".
 * @property {boolean} isDepth Whether the third axis points down.
 * @property {number[]} origin Has been taken from every position, so that few digits suffice.
 * @property {number} pointCount Before any thinning.
 * @property {number[]} positions Of the points that are shown, one after another.
 * @property {number[]} labels For each of those, its group from 1, or 0 for clutter.
 * @property {number[]} rows For each, its row of the input, as the user would count it.
 * @property {string[]} columns The names of the input's columns.
 * @property {string[][]} cells For each point, its text in those columns.
 * @property {string} noun "part" or "feature", or "" if the method labels no points.
 * @property {number[]} counts For each group, its points before any thinning.
 * @property {Measure[]} measures
 * @property {number[]} levels For each group, the least error rate that reports it; or empty.
 * @property {number[]} strikes For each group, in degrees from the second axis; or empty.
 * @property {Shape[]} shapes
 * @property {string[]} notes Such as the result's warnings.
 */

/**
 * @typedef {object} Measure
 * @property {string} name That of a standard error is its estimate's, with "_se".
 * @property {(number | string)[]} values One for each group.
 */

/**
 * @typedef {object} Shape
 * @property {number} group From 1, or 0 if it belongs to none.
 * @property {boolean} closed
 * @property {number[]} positions Of its vertices, one after another.
 */

/** @returns {Data} */
export function readData() {
  return JSON.parse(byId("data").textContent || "");
}
