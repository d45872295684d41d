// The columns of the table of groups, and the same facts as a sentence.

import { countOf, formatEstimate, formatValue } from "./numbers.js";

/** @typedef {import("./data.js").Data} Data */
/** @typedef {import("./data.js").Measure} Measure */

// These come first, since a narrow table hides its last columns. Others keep the writer's order.
const FIRST_MEASURES = ["kind", "points", "strike", "dip", "length", "width", "thickness"];

const ANGLES = ["strike", "dip"];
const LENGTHS = ["length", "width", "thickness"];

/**
 * The group's number, and then its measures. In the plane every dip is 0, and is left out.
 * @param {Data} data
 * @returns {Measure[]}
 */
export function columnsOf(data) {
  const rankOf = (/** @type {Measure} */ { name }) =>
    (FIRST_MEASURES.includes(name) ? FIRST_MEASURES.indexOf(name) : FIRST_MEASURES.length);
  const measures = [{ name: "points", values: data.counts }, ...data.measures]
    .filter(({ name }) => !name.endsWith("_se") && (name !== "dip" || data.axes.length === 3));
  return [
    { name: data.noun, values: data.counts.map((_, index) => index + 1) },
    ...measures.sort((a, b) => rankOf(a) - rankOf(b)),
  ];
}

/**
 * @param {Measure} column
 * @param {number} label
 */
export function cellText({ name, values }, label) {
  const value = values[label - 1];
  return ANGLES.includes(name) ? `${Math.round(Number(value))}°` : formatValue(value);
}

/** @param {Measure} column */
export function headingOf({ name }) {
  return name.replace("_", "-");
}

/**
 * A length that runs through both space and time has none.
 * @param {Data} data
 */
export function unitOfLengths(data) {
  return data.trueAxes === data.axes.length ? data.unit : "";
}

/**
 * With its standard error, if it has one, and its unit.
 * @param {Data} data
 * @param {Measure} column
 * @param {number} label
 */
function describeMeasure(data, column, label) {
  const value = column.values[label - 1];
  if (typeof value === "string") {
    return value;
  }
  if (column.name === "points") {
    return countOf(value, "point");
  }
  const errors = data.measures.find(({ name }) => name === `${column.name}_se`);
  const error = errors ? Number(errors.values[label - 1]) : 0;
  const unit = LENGTHS.includes(column.name) && unitOfLengths(data) ? ` ${data.unit}` : "";
  const suffix = ANGLES.includes(column.name) ? "°" : unit;
  return `${headingOf(column)} ${formatEstimate(value, error)}${suffix}`;
}

/**
 * @param {Data} data
 * @param {number} label
 */
export function describeGroup(data, label) {
  const facts = columnsOf(data).slice(1).map((column) => describeMeasure(data, column, label));
  if (data.noun === "part") {
    facts.push(`q-value ${formatValue(data.levels[label - 1])}`);
  }
  return `Selected ${data.noun} ${label}: ${facts.join(", ")}.`;
}
