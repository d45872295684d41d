// Turns the mouse, fingers and keys on the canvas into moves of the camera.

import { DEGREE } from "./numbers.js";

/**
 * @typedef {object} Listener
 * @property {() => void} moved The camera has.
 * @property {(pixel: number[] | null, reach: number) => void} point At a pixel, or at nothing.
 * @property {() => void} choose What was last pointed at.
 * @property {() => void} showAll
 */

export const ZOOM_STEP = 1.4;

// A drag across a usual window turns the scene about once round.
const TURN_PER_PIXEL = 0.4 * DEGREE;

// One notch of a wheel is about 100 pixels or 3 lines, and zooms by a fifth.
const ZOOM_PER_WHEEL_PIXEL = 0.002;
const WHEEL_LINE = 33;

// In pixels: how far a press may stray and be a click, and how near it must be to a point.
const CLICK_SLACK = 5;
const MOUSE_REACH = 10;
const FINGER_REACH = 22;

// An arrow key does what a drag of 25 pixels does, which is a turn of 10 degrees.
const ARROWS = new Map([
  ["ArrowLeft", [-25, 0]], ["ArrowRight", [25, 0]], ["ArrowUp", [0, -25]], ["ArrowDown", [0, 25]]]);

export class Gestures {
  /**
   * @param {import("./view.js").View} view
   * @param {Listener} listener
   */
  constructor(view, listener) {
    this.view = view;
    this.listener = listener;
    /** @type {Map<number, number[]>} Where each pressed pointer was last. */
    this.pressed = new Map();
    this.isDragging = false;
    const { canvas } = view;
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.move(event));
    canvas.addEventListener("pointerup", (event) => this.release(event));
    canvas.addEventListener("pointercancel", (event) => this.pressed.delete(event.pointerId));
    canvas.addEventListener("pointerleave", (event) => this.leave(event));
    canvas.addEventListener("wheel", (event) => this.roll(event), { passive: false });
    canvas.addEventListener("keydown", (event) => this.type(event));
    if (view.scene.dim === 3) {
      // There a drag with the second button slides the scene.
      canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    }
  }

  /** @param {PointerEvent} event */
  press(event) {
    this.view.canvas.setPointerCapture(event.pointerId);
    this.pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.isDragging = this.pressed.size > 1;
  }

  /** @param {PointerEvent} event */
  move(event) {
    const to = [event.offsetX, event.offsetY];
    const from = this.pressed.get(event.pointerId);
    if (!from) {
      this.listener.point(to, MOUSE_REACH);
      return;
    }
    const step = [to[0] - from[0], to[1] - from[1]];
    if (!this.isDragging && Math.hypot(...step) < CLICK_SLACK) {
      return;
    }
    this.isDragging = true;
    const other = [...this.pressed.values()].find((pixel) => pixel !== from);
    this.pressed.set(event.pointerId, to);
    if (other) {
      this.pinch(from, to, other);
    } else {
      this.drag(step, event.shiftKey || event.buttons > 1);
    }
    this.listener.moved();
  }

  /**
   * @param {number[]} step
   * @param {boolean} slides Whether a scene in three dimensions slides, and does not turn.
   */
  drag([x, y], slides) {
    const { camera, scene } = this.view;
    if (scene.dim === 2 || slides) {
      camera.pan([x, y]);
    } else {
      camera.turnTo(camera.azimuth + x * TURN_PER_PIXEL, camera.plunge + y * TURN_PER_PIXEL);
    }
  }

  /**
   * One finger has moved, and the other has not.
   * @param {number[]} from
   * @param {number[]} to
   * @param {number[]} other
   */
  pinch(from, to, other) {
    const [before, after] = [from, to].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1);
    this.view.camera.pan([(to[0] - from[0]) / 2, (to[1] - from[1]) / 2]);
    this.view.camera.magnify(after / before, (to[0] + other[0]) / 2, (to[1] + other[1]) / 2);
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (this.pressed.delete(event.pointerId) && !this.isDragging && event.button === 0) {
      const reach = event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
      this.listener.point([event.offsetX, event.offsetY], reach);
      this.listener.choose();
    }
  }

  /**
   * A finger leaves as soon as it has tapped, and what it pointed at must stay to be read.
   * @param {PointerEvent} event
   */
  leave(event) {
    if (event.pointerType !== "touch") {
      this.listener.point(null, 0);
    }
  }

  /** @param {WheelEvent} event */
  roll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    const factor = Math.exp(-pixels * ZOOM_PER_WHEEL_PIXEL);
    this.view.camera.magnify(factor, event.offsetX, event.offsetY);
    this.listener.moved();
  }

  /** @param {KeyboardEvent} event */
  type(event) {
    const { camera } = this.view;
    const arrow = ARROWS.get(event.key);
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (arrow) {
      this.drag(arrow, event.shiftKey);
      this.listener.moved();
    } else if (["+", "=", "-"].includes(event.key)) {
      camera.magnify(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
      this.listener.moved();
    } else if (event.key === "0") {
      this.listener.showAll();
    } else if (event.key === "Enter") {
      this.listener.point([camera.width / 2, camera.height / 2], Infinity);
      this.listener.choose();
    } else {
      return;
    }
    event.preventDefault();
  }
}
