// Finds room for labels, so that none overlaps another and few cover a line.
// A box is { x, y, length, height, cos, sin }: its centre, its size and its direction.

const CELL = 32;
const DENSE = 24; // lines in one cell past which more make no difference

export const uprightBox = (x, y, length, height) => ({ x, y, length, height, cos: 1, sin: 0 });

const gapBetween = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);
const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
const cellAt = (x, y) => Math.floor(x / CELL) * 4096 + Math.floor(y / CELL);

function boxAlong(a, b, length, height) {
  if (a[0] > b[0]) [a, b] = [b, a];
  const angle = Math.atan2(b[1] - a[1], b[0] - a[0]);
  const [x, y] = between(a, b, 0.5);
  return { x, y, length, height, cos: Math.cos(angle), sin: Math.sin(angle) };
}

function reach(box, cos, sin) {
  const along = Math.abs(box.cos * cos + box.sin * sin);
  return (along * box.length + Math.abs(box.cos * sin - box.sin * cos) * box.height) / 2;
}

export function overlaps(a, b) {
  const apart = (cos, sin) =>
    Math.abs((b.x - a.x) * cos + (b.y - a.y) * sin) >= reach(a, cos, sin) + reach(b, cos, sin);
  return !(apart(-b.sin, b.cos) || apart(b.cos, b.sin) || apart(-a.sin, a.cos) || apart(a.cos, a.sin));
}

function cellsOf(box) {
  const [wide, tall, cells] = [reach(box, 1, 0), reach(box, 0, 1), []];
  for (let x = Math.floor((box.x - wide) / CELL) * CELL; x <= box.x + wide; x += CELL) {
    for (let y = Math.floor((box.y - tall) / CELL) * CELL; y <= box.y + tall; y += CELL) {
      cells.push(cellAt(x, y));
    }
  }
  return cells;
}

const lifted = (box, lift, height) => ({ ...box, x: box.x + lift * box.sin, y: box.y - lift * box.cos, height });

/** Boxes on a line from its start onwards, each with how far the line bulges above it. */
function spotsAlong(points, length, height) {
  const marks = [0];
  for (let k = 1; k < points.length; k++) marks.push(marks[k - 1] + gapBetween(points[k - 1], points[k]));
  const slack = marks.at(-1) - length;
  if (slack <= 0) return [{ ...boxAlong(points[0], points.at(-1), length, height), bulge: 0 }];
  const at = (distance) => {
    const k = marks.findIndex((mark, i) => mark > distance || i === marks.length - 1);
    return [k, between(points[k - 1], points[k], (distance - marks[k - 1]) / (marks[k] - marks[k - 1] || 1))];
  };
  const spots = [];
  for (let from = Math.min(17, slack / 2); from <= slack; from += Math.max(9, slack / 30)) {
    const [[first, start], [last, end]] = [at(from), at(from + length)];
    const box = boxAlong(start, end, length, height);
    const offsets = points.slice(first, last).map(([x, y]) => (x - box.x) * box.sin - (y - box.y) * box.cos);
    spots.push({ ...box, bulge: Math.min(...offsets) > -height / 3 ? Math.max(0, ...offsets) : Infinity });
  }
  return spots;
}

export class Placer {
  #taken = new Map();
  #lines = null;

  /** `traces` are the lines on show, each a `train` and its `points`. */
  constructor(frame, traces) {
    Object.assign(this, { frame, traces });
  }

  take(box) {
    for (const cell of cellsOf(box)) this.#taken.set(cell, [...(this.#taken.get(cell) ?? []), box]);
    return box;
  }

  isFree(box) {
    const { left, right, top, bottom } = this.frame;
    const [wide, tall] = [reach(box, 1, 0), reach(box, 0, 1) - 15];
    if (box.x - wide < left || box.x + wide > right || box.y - tall < top || box.y + tall > bottom) return false;
    return !cellsOf(box).some((cell) => this.#taken.get(cell)?.some((other) => overlaps(box, other)));
  }

  /** How many trains but `own` run through a box. */
  covered(box, own) {
    this.#lines ??= this.#indexLines();
    const trains = new Set();
    for (const cell of cellsOf(box)) {
      for (const line of this.#lines.get(cell) ?? []) {
        if (line.train !== own && overlaps(box, line)) trains.add(line.train);
      }
    }
    return trains.size;
  }

  /** Take room beside a line where no other is near, or else on the line itself. */
  placeAlong({ train, points }, length, height) {
    const spots = spotsAlong(points, length, height);
    for (const spot of spots.filter(({ bulge }) => bulge <= height / 2)) {
      const lift = height / 2 + 1.5 + spot.bulge;
      const beside = lifted(spot, lift, height);
      if (this.isFree(beside) && !this.covered(lifted(spot, lift + 3, height + 6), train)) return this.take(beside);
    }
    let [best, fewest] = [null, Infinity];
    for (const spot of spots.filter((each) => this.isFree(each))) {
      const count = this.covered(spot, train) + (spot.bulge > height / 3 ? 0.5 : 0);
      if (count < fewest) [best, fewest] = [spot, count];
      if (!count || count > DENSE / 4) break;
    }
    return best && this.take(best);
  }

  #indexLines() {
    const lines = new Map();
    for (const { train, points } of this.traces) {
      for (let k = 1; k < points.length; k++) {
        const [a, b] = [points[k - 1], points[k]];
        const line = Object.assign(boxAlong(a, b, gapBetween(a, b), 1), { train });
        const steps = Math.floor(line.length / (CELL / 2)) + 1;
        for (let step = 0; step <= steps; step++) {
          const cell = cellAt(...between(a, b, step / steps));
          const here = lines.get(cell) ?? lines.set(cell, []).get(cell);
          if (here.at(-1) !== line && here.length < DENSE) here.push(line);
        }
      }
    }
    return lines;
  }
}
