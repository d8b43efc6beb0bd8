// The text on the graph: trains' names, minutes of waiting and, close up, the minute of each call.

import { twoDigits } from "./helpers.js";
import { Placer, uprightBox } from "./labels.js";
import { listBeyond } from "./network_signs.js";

const ROOM_A_LABEL = 3000; // square pixels: a denser graph names only the trains picked out
const RETRY_AFTER = 24; // pixels of panning
const FIGURES_FROM = 3.5 / 60; // pixels a second

export class Lettering {
  /** What was written last: each a box with its `text` and `kind`. */
  written = [];
  // Names keep their places while the graph pans, or they would flicker.
  #names = new Map();
  #refused = new Map(); // where the graph started when a name last found no room
  #scale = 0;

  forget() {
    this.#names.clear();
    this.#refused.clear();
  }

  paint(context, scene) {
    const { frame, traces, marks } = scene;
    if (Math.abs(frame.scale / this.#scale - 1) > 1e-6) this.forget();
    this.#scale = frame.scale;
    this.written = [];
    const dense = traces.length * ROOM_A_LABEL > (frame.right - frame.left) * (frame.bottom - frame.top);
    const named = dense ? traces.filter((trace) => trace.picked) : traces;
    const pen = { context, look: scene.data.look, frame, placer: new Placer(frame, named) };
    if (!dense) for (const { x, y } of marks) pen.placer.take(uprightBox(x, y, 12, 12));
    this.#writeNames(pen, named);
    for (const trace of named) this.#writeWaits(pen, trace);
    if (frame.scale >= FIGURES_FROM) for (const trace of named) this.#writeFigures(pen, trace);
    for (const trace of named) {
      for (const { text, spots } of listBeyond(frame, trace)) this.#writeSmall(pen, trace, "beyond", text, spots);
    }
    context.globalAlpha = 1;
  }

  #writeNames(pen, traces) {
    const { context, frame, placer, look } = pen;
    context.font = `bold 10.5px ${look.fonts}`;
    const unplaced = traces.filter((trace) => {
      const kept = this.#names.get(trace.train);
      const box = kept && !trace.shift && { ...kept, x: frame.x(kept.time) };
      if (!box || !placer.isFree(box)) return true;
      this.#write(pen, placer.take(box), trace);
      return false;
    });
    const extent = ({ points }) => Math.abs(points.at(-1)[1] - points[0][1]);
    for (const trace of unplaced.sort((a, b) => extent(a) - extent(b))) {
      if (Math.abs(frame.x(this.#refused.get(trace.train)) - frame.left) < RETRY_AFTER && !trace.picked) continue;
      const letters = [...trace.train.id];
      const text = letters.length > 22 ? `${letters.slice(0, 13).join("")}…${letters.slice(-7).join("")}` : trace.train.id;
      const box = placer.placeAlong(trace, context.measureText(text).width + 4, 11.5);
      if (!box) {
        this.#refused.set(trace.train, frame.start);
        continue;
      }
      Object.assign(box, { text, kind: "name", time: frame.time(box.x) });
      if (!trace.shift) this.#names.set(trace.train, box);
      this.#write(pen, box, trace);
    }
  }

  #writeWaits(pen, trace) {
    const { frame } = pen;
    for (const { station, start, end, y } of trace.waits) {
      if ((end - start) * frame.scale < 8 || end - start < 60) continue;
      // Trains queue at their origin, where only the end of a wait tells whose it is.
      const spots = (station === trace.train.calls[0][0] ? [1] : [0.5, 0.25, 0.75]).flatMap((share) =>
        [-10, 10].map((rise) => [frame.x(start + (end - start) * share), y + rise, 0]),
      );
      this.#writeSmall(pen, trace, "wait", `+${Math.round((end - start) / 60)}`, spots);
    }
  }

  /** An arrival's minute stands before the line and a departure's after it. */
  #writeFigures(pen, trace) {
    const { calls } = trace.train;
    const down = Math.sign(calls.at(-1)[0] - calls[0][0]);
    calls.forEach(([station, comes, goes], k) => {
      const sign = trace.train.estimated?.includes(k) ? "~" : "";
      const figures = k < calls.length - 1 || trace.train.leaves ? [[goes, 1]] : [];
      if (comes !== goes || !figures.length) figures.push([comes, -1]);
      for (const [planned, side] of figures) {
        const time = planned + trace.shift;
        if (!pen.frame.shows(time)) continue;
        const row = pen.frame.rows[station];
        const [x, y] = [pen.frame.x(time), side * down > 0 ? row.bottom + 7 : row.top - 7];
        const spots = [4, 9, 16].map((gap) => [x + side * gap, y, side]).concat([[x, y, -side]]);
        this.#writeSmall(pen, trace, "figure", sign + twoDigits((time / 60) % 60) + (time % 60 >= 30 ? "½" : ""), spots);
      }
    });
  }

  /** Write at the first clear spot: an x, a y, and the side of x on which the text goes. */
  #writeSmall(pen, trace, kind, text, spots) {
    const { context, placer, look } = pen;
    context.font = `9px ${look.fonts}`;
    const length = context.measureText(text).width + 2;
    const box = spots
      .map(([x, y, side]) => uprightBox(x + (side * length) / 2, y, length, 9))
      .find((each) => placer.isFree(each) && !placer.covered(each));
    if (box) this.#write(pen, Object.assign(placer.take(box), { text, kind }), trace);
  }

  #write({ context, look }, box, trace) {
    this.written.push({ ...box, train: trace.train });
    context.save();
    context.transform(box.cos, box.sin, -box.sin, box.cos, box.x, box.y);
    if (box.kind === "name") {
      context.globalAlpha = 0.85 * trace.strength;
      context.fillStyle = look.paper;
      context.fillRect(-box.length / 2, -box.height / 2, box.length, box.height);
    }
    context.globalAlpha = trace.strength;
    context.fillStyle = box.kind === "figure" ? look.ink : trace.group.colour;
    context.textAlign = "center";
    context.fillText(box.text, 0, 0.5);
    context.restore();
  }
}
