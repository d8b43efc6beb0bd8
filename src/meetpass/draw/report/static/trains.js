// Paints the trains: their lines, waits, turns and tracks, and the conflicts between them.

import { fillShape, strokeRuns } from "./helpers.js";
import { paintSigns } from "./network_signs.js";

export function paintTrains(context, { data, frame, traces, standing, earlier }) {
  context.save();
  context.beginPath();
  context.rect(frame.left, 0, frame.right - frame.left, frame.bottom + 20);
  context.clip();
  for (const { points, picked } of earlier) {
    strokeRuns(context, [points], picked ? data.look.ink : data.look.loopLine, 1.1, [4, 4]);
  }
  // Browsers draw hairlines far faster, and a crowd of trains reads better in them.
  const crowded = traces.length > 200;
  for (const trace of standing) paintStands(context, frame, trace, crowded);
  for (const { points, group, picked, strength } of traces) {
    context.globalAlpha = strength;
    strokeRuns(context, [points], group.colour, picked ? 2.8 : crowded ? 1 / devicePixelRatio : 1.6, group.dash);
  }
  for (const trace of traces) if (!crowded || trace.picked) paintSigns(context, frame, trace, data.look.paper);
  for (const trace of traces) if (trace.train.pinned) paintPins(context, trace);
  context.restore();
}

/** A dot at each call of a train whose times are fixed. */
function paintPins(context, { points, group, strength }) {
  Object.assign(context, { globalAlpha: strength, fillStyle: group.colour });
  for (const [x, y] of points) {
    context.beginPath();
    context.arc(x, y, 3.2, 0, 2 * Math.PI);
    context.fill();
  }
}

function paintStands(context, frame, { train, group, waits, shift, strength }, crowded) {
  const x = (time) => Math.min(Math.max(frame.x(time), frame.left - 9), frame.right + 9);
  const bar = (start, end, y) => [[x(start), y], [x(end), y]];
  const visible = waits.filter(({ start, end }) => !crowded || (end - start) * frame.scale > 2);
  context.globalAlpha = 0.3 * strength;
  if (visible.length) strokeRuns(context, visible.map(({ start, end, y }) => bar(start, end, y)), group.colour, 7);
  context.globalAlpha = strength;
  train.calls.forEach(([station, comes, goes, track], k) => {
    const since = k ? comes + shift : (train.turnsFrom ?? comes + shift);
    if (frame.rows[station].lanes) {
      strokeRuns(context, [bar(since, goes + shift + 0.01, frame.laneY(station, track))], group.colour, 5);
    } else if (!k && since < goes + shift && !train.joins) {
      const [[left, y], [right]] = bar(since, goes + shift, frame.y(station));
      const [inset, drop] = [Math.min(3, (right - left) / 2), train.calls[1][0] > station ? -6 : 6];
      strokeRuns(context, [[[left, y], [left + inset, y + drop], [right - inset, y + drop], [right, y]]], group.colour, 0.9);
    }
  });
}

/** Conflicts, and a ring about the `spot` that the reader has gone to. */
export function paintMarks(context, { data, frame, marks }, spot) {
  const { conflict, paper, ink } = data.look;
  const crowded = marks.length > 300;
  context.fillStyle = conflict;
  for (const { x, y } of marks) {
    if (crowded) context.fillRect(x - 1.5, y - 1.5, 3, 3);
    else fillShape(context, [[x, y - 5.5], [x + 5.5, y], [x, y + 5.5], [x - 5.5, y]], conflict, paper, 1.2);
  }
  if (spot && frame.shows(spot.time)) {
    context.beginPath();
    context.arc(frame.x(spot.time), frame.y(spot.place), 17, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: ink, lineWidth: 1.5 }).setLineDash([]);
    context.stroke();
  }
}
