// The scales: from seconds and stations to pixels, and back.

import { clamp, spread } from "./helpers.js";

const LANE = 16; // pixels for each track of an open station
const CLOSEST = 60; // seconds across the graph, at the least

export class Frame {
  left = 0;
  right = 1;
  /** For each station its `top` and `bottom`, and if it is open, its `lanes`. */
  rows = [];

  constructor(whole, [start, end]) {
    Object.assign(this, { whole, start, end });
  }

  get top() { return this.rows[0].top; }
  get bottom() { return this.rows.at(-1).bottom; }
  get scale() { return (this.right - this.left) / (this.end - this.start); }

  x(time) { return this.left + (time - this.start) * this.scale; }
  time(x) { return this.start + (x - this.left) / this.scale; }
  shows(start, end = start) { return start <= this.end && end >= this.start; }

  /** The height of a station, or of a point between two. */
  y(place) {
    const station = Math.floor(place);
    const { top, bottom } = this.rows[station];
    if (place === station) return (top + bottom) / 2;
    return bottom + (this.rows[station + 1].top - bottom) * (place - station);
  }

  /** The height of a track, which is that of its station while the station is closed. */
  laneY(station, track) {
    const { top, lanes } = this.rows[station];
    return lanes ? top + LANE * (lanes.indexOf(track) + 1) : top;
  }

  /** Show `span` seconds from `start`, as far as the timetable's limits allow. */
  show(start, span) {
    const [first, last] = this.whole;
    span = this.allowed(span);
    this.start = clamp(start, first, last - span);
    this.end = this.start + span;
  }

  allowed(span) {
    return Math.min(Math.max(span, CLOSEST), this.whole[1] - this.whole[0]);
  }

  static depth(lanes) { return lanes ? LANE * (lanes.length + 1) : 0; }

  /** Lay the stations out. `open` maps a station to the tracks that it shows. */
  arrange(shares, open, pitch, top, bottom) {
    const opened = [...open.values()].reduce((sum, lanes) => sum + Frame.depth(lanes), 0);
    const room = bottom - top - opened;
    let offset = top;
    this.rows = spread(shares.map((share) => share * room), pitch, 0, room).map((y, station) => {
      const lanes = open.get(station);
      const row = { top: y + offset, bottom: y + offset + Frame.depth(lanes), lanes };
      offset += Frame.depth(lanes);
      return row;
    });
  }

  /** A train's line in pixels, `shift` seconds later, cut to the edges of the graph. */
  trace(calls, shift = 0) {
    const down = calls.at(-1)[0] > calls[0][0];
    const points = [];
    calls.forEach(([station, comes, goes, track], k) => {
      const { top, bottom, lanes } = this.rows[station];
      const [x0, x1] = [this.x(comes + shift), this.x(goes + shift)];
      const onLane = lanes?.includes(track);
      const y = onLane ? this.laneY(station, track) : (top + bottom) / 2;
      if (lanes && k > 0) points.push([x0, down ? top : bottom]);
      points.push([x0, y]);
      if (goes !== comes) points.push([x1, y]);
      if (lanes && k < calls.length - 1) points.push([x1, down ? bottom : top]);
    });
    return this.#cut(points);
  }

  #cut(points) {
    const inside = ([x, y], [x1, y1]) => {
      const edge = clamp(x, this.left, this.right);
      return edge === x ? [x, y] : [edge, y + ((y1 - y) * (edge - x)) / (x1 - x)];
    };
    const kept = [];
    for (let k = 1; k < points.length; k++) {
      const [a, b] = [points[k - 1], points[k]];
      if (Math.max(a[0], b[0]) < this.left || Math.min(a[0], b[0]) > this.right) continue;
      if (!kept.length || a[0] < this.left || a[0] > this.right) kept.push(inside(a, b));
      kept.push(inside(b, a));
    }
    return kept;
  }
}
