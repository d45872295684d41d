// Rounding numbers, and writing them for people.

export const DEGREE = Math.PI / 180;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} greatest
 */
export function clamp(value, least, greatest) {
  return Math.min(Math.max(value, least), greatest);
}

/**
 * 1, 2 or 5 times a power of ten, and at least `rough`.
 * @param {number} rough
 */
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) || 10);
}

/**
 * Whole numbers are exact, and others have three digits.
 * @param {number | string} value
 */
export function formatValue(value) {
  if (typeof value === "string") {
    return value;
  }
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-3)) {
    return value.toExponential(1);
  }
  if (Number.isInteger(value) || size >= 100) {
    return Math.round(value).toLocaleString("en");
  }
  return value.toPrecision(3);
}

/**
 * The error has one digit, and the value as many decimals as the error.
 * @param {number} value
 * @param {number} error 0 if there is none.
 */
export function formatEstimate(value, error) {
  if (error === 0) {
    return formatValue(value);
  }
  const decimals = Math.max(-Math.floor(Math.log10(error)), 0);
  return decimals > 6 || error > 1e6
    ? `${formatValue(value)} ±${error.toExponential(0)}`
    : `${value.toFixed(decimals)} ±${error.toFixed(decimals)}`;
}

/**
 * A multiple of a step, without the noise of its last bits.
 * @param {number} value
 */
export function formatRound(value) {
  return String(Number(value.toPrecision(13)));
}

/**
 * Such as "1 part" or "1,200 parts".
 * @param {number} count
 * @param {string} noun
 */
export function countOf(count, noun) {
  return `${formatValue(count)} ${noun}${count === 1 ? "" : "s"}`;
}
