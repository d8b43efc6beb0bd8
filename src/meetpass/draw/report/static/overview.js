// The strip below the graph: how busy the whole timetable is, and which part is on show.

import { freshContext, make } from "./helpers.js";

const BARS = 400;

export class Overview {
  element = make("canvas", "graph-overview");

  constructor(frame, onMove) {
    this.frame = frame;
    const move = (event) => {
      const [first, last] = frame.whole;
      if (event.buttons) onMove(first + ((event.offsetX - frame.left) / (frame.right - frame.left)) * (last - first));
    };
    this.element.addEventListener("pointermove", move);
    this.element.addEventListener("pointerdown", (event) => {
      this.element.setPointerCapture(event.pointerId);
      move(event);
    });
  }

  setData({ trains, conflicts, look }) {
    const bar = (time) => Math.min(BARS - 1, Math.floor(this.#share(time) * BARS));
    this.running = Array(BARS).fill(0);
    for (const { start, end } of trains) for (let k = bar(start); k <= bar(end); k++) this.running[k]++;
    this.conflicts = new Set(conflicts.map(({ time }) => bar(time)));
    this.look = look;
  }

  paint() {
    const context = freshContext(this.element);
    const { left, right, start, end } = this.frame;
    const [width, height] = [right - left, this.element.clientHeight];
    const [from, span] = [left + this.#share(start) * width, (this.#share(end) - this.#share(start)) * width];
    const fill = (colour, ...rectangle) => Object.assign(context, { fillStyle: colour }).fillRect(...rectangle);
    fill(this.look.minorGrid, left, 0, width, height);
    const most = Math.max(1, ...this.running);
    this.running.forEach((count, k) => {
      const x = left + (k * width) / BARS;
      fill(this.look.haltLine, x, height, width / BARS + 0.5, (-count / most) * (height - 6));
      if (this.conflicts.has(k)) fill(this.look.conflict, x, 1, 2, 4);
    });
    fill("#0b67b21f", from, 0, Math.max(2, span), height);
    Object.assign(context, { strokeStyle: "#0b67b2", lineWidth: 1 }).strokeRect(from, 0.5, Math.max(2, span), height - 1);
  }

  #share(time) {
    const [first, last] = this.frame.whole;
    return (time - first) / (last - first);
  }
}
