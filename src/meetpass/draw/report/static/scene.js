// What is on show at one moment, in pixels: the painters draw it and the pointer searches it.

import { formatClock } from "./helpers.js";

const FADED = 0.3;

/** The trains with the first and last instant of each, so that a frame skips most at a glance. */
export function withSpans(trains) {
  return trains.map((train) => {
    const times = train.calls.flatMap(([, comes, goes]) => [comes, goes]);
    const before = [train.turnsFrom ?? Infinity, ...(train.waits ?? []).map((wait) => wait.start)];
    return { ...train, start: Math.min(...times, ...before), end: Math.max(...times) };
  });
}

/** `state` has the `options`, the `selected` ids, the `hovered` id and the train being `dragged`. */
export function buildScene(data, frame, state) {
  const { options, selected, hovered, dragged } = state;
  const isShown = (id) => !options.hidden.includes(data.byId.get(id)?.group);
  const traces = [];
  for (const train of data.trains) {
    const shift = dragged?.id === train.id ? dragged.shift : 0;
    if (!frame.shows(train.start + shift, train.end + shift) || !isShown(train.id)) continue;
    const picked = selected.includes(train.id) || hovered === train.id || shift !== 0;
    const faded = (selected.length && !picked) || (train.wished && data.planned && !picked);
    const waits = train.waits
      .filter(({ start, end }) => !shift && frame.shows(start, end))
      .map((wait) => {
        const [, , , track] = train.calls.find(([station]) => station === wait.station);
        return { ...wait, y: frame.laneY(wait.station, track) };
      });
    const points = frame.trace(train.calls, shift);
    traces.push({ train, group: data.groups[train.group], points, waits, shift, picked, strength: faded ? FADED : 1 });
  }
  const earlier = (options.earlier ? data.earlier : [])
    .filter(({ id, start, end }) => frame.shows(start, end) && isShown(id))
    .map(({ id, calls }) => ({ points: frame.trace(calls), picked: selected.includes(id) || hovered === id }));
  const marks = data.conflicts
    .filter(({ time, trains }) => frame.shows(time) && (!trains.length || trains.some(isShown)))
    .map((conflict) => ({ ...conflict, x: frame.x(conflict.time), y: frame.y(conflict.place) }));
  const lines = traces.filter(({ points }) => points.length);
  return { data, frame, traces: lines, standing: traces, earlier, marks, closures: closuresIn(data, frame) };
}

function closuresIn(data, frame) {
  const boxes = (intervals, i, state, inset) => {
    const [top, bottom] = [frame.rows[i].bottom, frame.rows[i + 1].top];
    return intervals
      .filter(([closes, opens]) => frame.shows(closes, opens))
      .map(([closes, opens]) => ({
        origin: frame.x(closes),
        left: Math.max(frame.left, frame.x(closes)),
        right: Math.min(frame.right, frame.x(opens)),
        top: top + inset * (bottom - top),
        bottom: bottom - inset * (bottom - top),
        text: `${state} ${formatClock(closes)}–${formatClock(opens)}`,
      }));
  };
  return data.sections.flatMap(({ name, closed, oneTrack }, i) => [
    ...boxes(closed, i, `${name} is closed`, 0),
    ...boxes(oneTrack, i, `${name} has one track`, 1 / 4),
  ]);
}

function distanceTo(x, y, [x0, y0], [x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x0 + dx * share - x, y0 + dy * share - y);
}

/** What is at a point: `{ texts }` of conflicts or a closure, `{ train, wait }`, or null. */
export function findAt({ frame, standing, marks, closures }, x, y) {
  if (x < frame.left || x > frame.right) return null;
  const conflicts = marks.filter((mark) => Math.hypot(mark.x - x, mark.y - y) < 8);
  if (conflicts.length) return { texts: conflicts.map(({ text }) => text), trains: conflicts[0].trains };
  let [found, nearest] = [null, 7];
  const consider = (distance, hit) => {
    if (distance <= nearest) [found, nearest] = [hit, distance];
  };
  for (const { train, points, waits } of standing) {
    for (let k = 1; k < points.length; k++) consider(distanceTo(x, y, points[k - 1], points[k]), { train });
    for (const wait of waits) {
      consider(distanceTo(x, y, [frame.x(wait.start), wait.y], [frame.x(wait.end), wait.y]) - 1, { train, wait });
    }
  }
  const closure = closures.find(({ left, right, top, bottom }) => left <= x && x <= right && top <= y && y <= bottom);
  return found ?? (closure ? { texts: [closure.text] } : null);
}
