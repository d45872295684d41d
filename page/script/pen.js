// Lines and text on a canvas.

/** @typedef {CanvasRenderingContext2D} Pen */

export const FONT = "12px system-ui, sans-serif";

/**
 * @param {Pen} pen
 * @param {ArrayLike<number>} from
 * @param {ArrayLike<number>} to
 */
export function drawLine(pen, from, to) {
  pen.beginPath();
  pen.moveTo(from[0], from[1]);
  pen.lineTo(to[0], to[1]);
  pen.stroke();
}

/**
 * With a white rim, so that it can be read over points.
 * @param {Pen} pen
 * @param {string} text
 * @param {ArrayLike<number>} at
 * @param {CanvasTextAlign} align
 */
export function drawText(pen, text, at, align = "center") {
  pen.save();
  pen.textAlign = align;
  pen.textBaseline = "middle";
  pen.strokeStyle = "white";
  pen.lineWidth = 3.5;
  pen.strokeText(text, at[0], at[1]);
  pen.fillText(text, at[0], at[1]);
  pen.restore();
}
