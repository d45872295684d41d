// Gives neighbouring groups different colours, as cli/plot/parts/colouring.c does.

/** @typedef {import("./scene.js").Scene} Scene */

// Six colours of Okabe and Ito, and two dark ones of Paul Tol. Colour-blind readers can tell them
// apart.
const PALETTE = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255]
  .map((hex) => [hex >> 16, (hex >> 8) & 0xff, hex & 0xff]);

const CLUTTER_COLOUR = [176, 176, 176];
const UNLABELLED_COLOUR = [64, 64, 64];

// Cells along each side of the map: a cell is then a few dots wide.
const CELLS = 96;

// In cells. Groups that are further apart are not mistaken for one another.
const REACH = 12;

// The share of each channel that a darker colour keeps: its hue can still be told.
const DARKER_SHARE = 0.55;

/**
 * The point's cell in a grid over the map.
 * @param {Scene} scene
 * @param {number} point
 */
export function cellOf(scene, point) {
  const { low, high } = scene.bounds;
  const [column, row] = [0, 1].map((axis) => {
    const share = (scene.places[3 * point + axis] - low[axis]) / (high[axis] - low[axis] || 1);
    return Math.min(Math.floor(CELLS * share), CELLS - 1);
  });
  return row * CELLS + column;
}

/**
 * The use falls with the fourth power of distance, so a group that touches outweighs many that are
 * merely near.
 * @param {Float64Array} use Of one colour, around each cell.
 * @param {number} cell
 */
function spreadUse(use, cell) {
  const [column, row] = [cell % CELLS, Math.floor(cell / CELLS)];
  for (let y = Math.max(row - REACH, 0); y <= Math.min(row + REACH, CELLS - 1); y++) {
    for (let x = Math.max(column - REACH, 0); x <= Math.min(column + REACH, CELLS - 1); x++) {
      const square = 1 + (x - column) * (x - column) + (y - row) * (y - row);
      use[y * CELLS + x] += 1 / (square * square);
    }
  }
}

/**
 * The largest groups take the palette in turn. Each later one takes the colour that is least used
 * near it on the map.
 * @param {Scene} scene
 */
export function chooseColours(scene) {
  const uses = PALETTE.map(() => new Float64Array(CELLS * CELLS));
  scene.groups[0].colour = scene.data.noun ? CLUTTER_COLOUR : UNLABELLED_COLOUR;
  scene.ranked.forEach((group, rank) => {
    const cells = group.members.map((point) => cellOf(scene, point));
    let chosen = rank % PALETTE.length;
    if (rank >= PALETTE.length) {
      const nearby = uses.map((use) => cells.reduce((sum, cell) => sum + use[cell], 0));
      chosen = nearby.reduce((best, use, index) => (use < nearby[best] ? index : best), chosen);
    }
    group.colour = PALETTE[chosen];
    new Set(cells).forEach((cell) => spreadUse(uses[chosen], cell));
  });
}

/**
 * For a line or a number that must stand out from points of this colour.
 * @param {number[]} colour
 */
export function darker(colour) {
  return colour.map((channel) => Math.round(DARKER_SHARE * channel));
}

/** @param {number[]} colour */
export function cssOf(colour, opacity = 1) {
  return `rgba(${colour.join(", ")}, ${opacity})`;
}
