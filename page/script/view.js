// The canvas, and the choices that decide what it shows.

import { drawAxes } from "./axes.js";
import { Camera } from "./camera.js";
import { BEHIND, Dots, HIDDEN, IN_FRONT } from "./dots.js";
import { drawShapes } from "./shapes.js";
import { drawTags } from "./tags.js";

/** @typedef {import("./scene.js").Scene} Scene */

// Pixels of the canvas to one of the page. More would cost much time, and look no sharper.
const GREATEST_PIXEL_RATIO = 2;

// While one group is selected, the others go this share of the way to white.
const FADING = 0.65;

export class View {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   */
  constructor(canvas, scene) {
    this.canvas = canvas;
    this.scene = scene;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
    this.camera = new Camera();
    this.dots = new Dots(scene);
    this.image = new ImageData(1, 1);
    /** Where each point was last drawn. */
    this.pixels = new Float64Array(scene.places.length);
    /** A label, or 0 for none. */
    this.selected = 0;
    /** The point that has a ring around it, or -1. */
    this.pointed = -1;
    this.showsClutter = true;
    this.errorRate = Infinity;
    this.isWaiting = false;
  }

  /**
   * Whether a group passes at the error rate. If not, its points are clutter.
   * @param {number} label
   */
  isReported(label) {
    return label > 0 && !(this.scene.data.levels[label - 1] > this.errorRate);
  }

  /** @param {number} label */
  lookOf(label) {
    const isReported = this.isReported(label);
    const { colour } = this.scene.groups[isReported ? label : 0];
    if (!isReported && !this.showsClutter) {
      return { colour, layer: HIDDEN };
    }
    if (this.selected > 0 && label !== this.selected) {
      const faded = colour.map((channel) => channel + FADING * (255 - channel));
      return { colour: isReported ? faded : colour.map((grey) => (grey + 255) / 2), layer: BEHIND };
    }
    return { colour, layer: isReported || !this.scene.data.noun ? IN_FRONT : BEHIND };
  }

  /** Call it after a change of the selection, the clutter or the error rate. */
  restyle() {
    this.dots.restyle(this.scene.groups.map((group) => this.lookOf(group.label)));
    this.drawSoon();
  }

  /** Gives the canvas the size that the page has made for it. */
  resize() {
    const { camera, canvas } = this;
    const ratio = Math.min(window.devicePixelRatio, GREATEST_PIXEL_RATIO);
    camera.width = Math.max(canvas.clientWidth, 1);
    camera.height = Math.max(canvas.clientHeight, 1);
    canvas.width = Math.ceil(camera.width * ratio);
    canvas.height = Math.ceil(camera.height * ratio);
    this.image = new ImageData(canvas.width, canvas.height);
    this.pen.scale(canvas.width / camera.width, canvas.width / camera.width);
    this.pen.lineJoin = "round";
  }

  /** However often it is asked, it draws once for each frame of the screen. */
  drawSoon() {
    if (!this.isWaiting) {
      this.isWaiting = true;
      window.requestAnimationFrame(() => this.draw());
    }
  }

  draw() {
    const { camera, pen, pixels, pointed } = this;
    this.isWaiting = false;
    camera.project(this.scene.places, pixels);
    this.dots.paint(this.image, pixels, camera);
    pen.putImageData(this.image, 0, 0);
    drawShapes(this);
    drawAxes(this);
    drawTags(this);
    if (pointed >= 0) {
      pen.strokeStyle = "black";
      pen.lineWidth = 1.5;
      pen.beginPath();
      pen.arc(pixels[3 * pointed], pixels[3 * pointed + 1], 6, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
}
