// Finds room on the map for as many stations' names as fit, the most important first.

/** @import { MapSection, MapStation } from "./network_map.js" */

const NAME_CELL = 4; // pixels: the map is a grid of cells, each free or not
const NAME_HEIGHT = 12;
const CHIEF_NAMES = 20;
const LONGEST_NAME = 26;
const NAME_FONT = '11px Helvetica, Arial, "Liberation Sans", sans-serif';
const [ON_TRACK, ON_NAME] = [1, 2];

const nameRuler = document.createElement("canvas").getContext("2d");

/** @type {(text: string, isBold: boolean) => number} */
function nameWidth(text, isBold) {
  if (!nameRuler) return 7 * text.length;
  nameRuler.font = `${isBold ? "bold " : ""}${NAME_FONT}`;
  return nameRuler.measureText(text).width;
}

class NameGrid {
  /** @param {{ width: number, height: number }} size */
  constructor({ width, height }) {
    this.columns = Math.ceil(width / NAME_CELL);
    this.rows = Math.ceil(height / NAME_CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** The cells under a box, or none if it reaches over the edge. @param {number[]} box */
  under([x, y, width, height]) {
    const [left, top, right, bottom] = [x, y, x + width, y + height].map((each) => Math.floor(each / NAME_CELL));
    const found = [];
    if (left >= 0 && top >= 0 && right < this.columns && bottom < this.rows) {
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) found.push(row * this.columns + column);
      }
    }
    return found;
  }

  /** @param {MapSection} section */
  layTrack({ corners }) {
    corners.slice(1).forEach(([x1, y1], k) => {
      const [x0, y0] = corners[k];
      const steps = Math.min(400, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / NAME_CELL) + 1);
      for (let step = 0; step <= steps; step++) {
        const [x, y] = [x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps];
        for (const cell of this.under([x, y, 0, 0])) this.cells[cell] = ON_TRACK;
      }
    });
  }
}

/**
 * Each name with the left end of its baseline. Only the chief few may cover track.
 * @param {MapStation[]} stations in pixels
 * @param {MapSection[]} sections in pixels
 * @param {number[]} chosen the stations of the chosen line
 * @param {{ width: number, height: number }} size
 */
export function placeNames(stations, sections, chosen, size) {
  const grid = new NameGrid(size);
  for (const section of sections) grid.layTrack(section);
  const ends = [chosen[0], chosen.at(-1)];
  /** @type {(station: MapStation, k: number) => number} */
  const weigh = ({ termini, neighbours }, k) => termini + (neighbours === 2 ? 0 : 3) + (ends.includes(k) ? 1e9 : 0);
  const ranked = stations
    .map((station, k) => ({ ...station, weight: weigh(station, k) }))
    .filter(({ at }) => grid.under([...at, 0, 0]).length)
    .sort((a, b) => b.weight - a.weight);
  // In a crowd, the name of a halt would be taken for that of its neighbour.
  const isCrowded = ranked.length * 1500 > size.width * size.height;
  return ranked.flatMap(({ name, at: [x, y], weight }, rank) => {
    const isMajor = weight >= 3;
    if (isCrowded && !isMajor) return [];
    const letters = [...name];
    const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
    const width = nameWidth(text, isMajor);
    const [above, level, below] = [y - 7 - NAME_HEIGHT, y - NAME_HEIGHT / 2, y + 7];
    const [before, centred, after] = [x - 8 - width, x - width / 2, x + 8];
    const corners = [
      [centred, above],
      [centred, below],
      [after, level],
      [before, level],
      ...[after - 4, before + 4].flatMap((left) => [above + 3, below - 3].map((top) => [left, top])),
    ];
    const spots = corners.map(([left, top]) => ({
      left,
      top,
      cells: grid.under([left, top + 1, width, NAME_HEIGHT - 2]),
    }));
    /** @param {number} worst */
    const firstFree = (worst) => spots.find(({ cells }) => cells.length && cells.every((k) => grid.cells[k] <= worst));
    const spot = firstFree(0) ?? (isMajor && rank < CHIEF_NAMES ? firstFree(ON_TRACK) : undefined);
    if (!spot) return [];
    const room = grid.under([spot.left - 3, spot.top, width + 6, NAME_HEIGHT]);
    for (const cell of [...spot.cells, ...room]) grid.cells[cell] = ON_NAME;
    return [{ text, x: spot.left, y: spot.top + NAME_HEIGHT - 2, isMajor }];
  });
}
