// Joins the view, the table and the controls, so that each follows the others.

import { bearingOf, titleOf } from "./captions.js";
import { byId } from "./dom.js";
import { describeGroup, unitOfLengths } from "./measures.js";
import { DEGREE } from "./numbers.js";
import { GroupTable } from "./table.js";
import { showTooltip } from "./tooltip.js";

// The first view in three dimensions looks this far from the largest group's strike, and this far
// down. A wide scene shows a fault's length and depth, with what lies on both sides of it. In a
// tall one those sides would hide each other, so it is seen more nearly edge on.
const WIDE_VIEW = { turn: -60 * DEGREE, plunge: 35 * DEGREE };
const TALL_VIEW = { turn: 20 * DEGREE, plunge: 15 * DEGREE };

// The share of the view that a group takes when it is brought into it. The rest is for context.
const GROUP_SHARE = 0.75;

export class Explorer {
  /** @param {import("./view.js").View} view */
  constructor(view) {
    this.view = view;
    this.table = new GroupTable(view, (label) => this.chooseRow(label));
    this.pointsInBounds = view.scene.pointsInBounds();
    /** @type {(() => void) | null} Fits the view again after a resize, until the user moves it. */
    this.refit = null;
  }

  moved() {
    this.refit = null;
    this.point(null, 0);
    byId("bearing").textContent = bearingOf(this.view);
    this.view.drawSoon();
  }

  /**
   * @param {number[] | null} pixel
   * @param {number} reach
   */
  point(pixel, reach) {
    const { view } = this;
    const pointed = pixel ? view.dots.nearest(view.pixels, pixel, reach) : -1;
    if (pointed !== view.pointed) {
      view.pointed = pointed;
      showTooltip(view);
      this.table.markPointed(view.scene.data.labels[pointed]);
      view.drawSoon();
    }
  }

  choose() {
    this.select(this.view.scene.data.labels[this.view.pointed]);
  }

  /** @param {number} label That of no reported group clears the selection. */
  select(label) {
    const { view } = this;
    const { data } = view.scene;
    const units = unitOfLengths(data) ? `Lengths are in ${data.unit}.` : "";
    view.selected = view.isReported(label) ? label : 0;
    byId("selection").textContent = view.selected > 0
      ? describeGroup(data, label)
      : `Click a ${data.noun}, here or in the view, to select it. ${units}`;
    this.table.showSelected();
    view.restyle();
  }

  /** @param {number} label */
  chooseRow(label) {
    this.select(label);
    this.frame(label);
  }

  /** @param {number} label Of the group that is to fill the view, or 0 for the whole scene. */
  frame(label) {
    const { camera, scene } = this.view;
    if (label > 0) {
      camera.fit(scene.places, scene.groups[label].members, GROUP_SHARE);
    } else {
      camera.fit(scene.places, this.pointsInBounds);
    }
    this.moved();
    this.refit = () => this.frame(label);
  }

  /** The group whose strike the view turns by: the selected one, or else the largest. */
  leadingLabel() {
    const { view } = this;
    const largest = view.scene.ranked.find((group) => view.isReported(group.label));
    return view.selected || (largest ? largest.label : 0);
  }

  /** In three dimensions it fits the whole box, whose edges hold the numbers of the axes. */
  showAll() {
    const { camera, scene } = this.view;
    this.select(0);
    if (scene.dim === 2) {
      this.frame(0);
      return;
    }
    const ends = [scene.bounds.low, scene.bounds.high];
    const corners = [...Array(8).keys()];
    const places = corners.flatMap((i) => [0, 1, 2].map((axis) => ends[(i >> axis) & 1][axis]));
    const [east, north, up] = ends[1].map((high, axis) => high - ends[0][axis]);
    const first = up > Math.hypot(east, north) ? TALL_VIEW : WIDE_VIEW;
    camera.turnTo((scene.strikeOf(this.leadingLabel()) || 0) + first.turn, first.plunge);
    camera.fit(places, corners);
    this.moved();
    this.refit = () => this.showAll();
  }

  lookFromAbove() {
    this.view.camera.turnTo(0, Math.PI / 2);
    this.frame(this.view.selected);
  }

  /** @param {number} turn From the strike, in radians. */
  lookLevel(turn) {
    const { camera, scene, selected } = this.view;
    camera.turnTo((scene.strikeOf(this.leadingLabel()) || 0) + turn, 0);
    this.frame(selected);
  }

  /** @param {number} rate */
  setErrorRate(rate) {
    this.view.errorRate = rate;
    document.title = byId("title").textContent = titleOf(this.view);
    this.table.refill();
    this.select(this.view.selected);
  }

  resize() {
    this.view.resize();
    if (this.refit) {
      this.refit();
    }
    this.view.draw();
  }
}
