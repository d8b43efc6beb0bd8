// What lies behind the trains: the grid and its hours, double track, closures and bands.

import { DAY, formatClock, strokeRuns } from "./helpers.js";

export const AXIS_ROOM = 32;
const BAND_ROOM = 24;

const namesDays = (data) => data.whole[1] > 1.5 * DAY;

/** Pixels above the first station. */
export const headroom = (data) => AXIS_ROOM + BAND_ROOM * ((data.bands.length > 0) + namesDays(data)) + 4;

function ticks(frame, step) {
  const times = [];
  for (let time = Math.ceil(frame.start / step) * step; time <= frame.end; time += step) times.push(time);
  return times;
}

export function paintBackdrop(context, { frame, data, closures }) {
  const { look } = data;
  const { left, right, rows } = frame;
  const shade = (colour, top, bottom) => {
    context.fillStyle = colour;
    context.fillRect(left, top, right - left, bottom - top);
  };
  data.sections.forEach(({ double }, i) => double && shade(look.doubleTrack, rows[i].bottom, rows[i + 1].top));
  for (const { top, bottom, lanes } of rows) if (lanes) shade("#fbf8f1", top, bottom);
  paintGrid(context, frame, look);
  for (const closure of closures) paintClosure(context, closure, look);
  const across = (y) => [[left, Math.floor(y) + 0.5], [right, Math.floor(y) + 0.5]];
  rows.forEach(({ top, bottom, lanes }, station) => {
    const halt = data.stations[station].tracks.length === 1 && !lanes;
    const edges = lanes ? [top, bottom] : [top];
    strokeRuns(context, edges.map(across), halt ? look.haltLine : look.loopLine, 1, halt ? [1, 4] : []);
    if (lanes) strokeRuns(context, lanes.map((track) => across(frame.laneY(station, track))), look.majorGrid, 1);
  });
  const y = frame.top - AXIS_ROOM - BAND_ROOM / 2;
  paintBands(context, frame, data.bands, y, look);
  if (namesDays(data) && DAY * frame.scale >= 20) {
    const starts = ticks({ start: Math.max(0, frame.start - DAY), end: frame.end }, DAY);
    const days = starts.map((start) => [`Day ${start / DAY + 1}`, start, start + DAY]);
    paintBands(context, frame, days, y - BAND_ROOM * (data.bands.length > 0), look);
  }
}

function paintGrid(context, frame, look) {
  const [major, minor] =
    look.gridSteps.find(([step]) => step * frame.scale >= look.labelPitch) ?? look.gridSteps.at(-1);
  const uprights = (step, overhang) =>
    ticks(frame, step)
      .map((time) => Math.floor(frame.x(time)) + 0.5)
      .map((x) => [[x, frame.top - overhang], [x, frame.bottom + overhang]]);
  strokeRuns(context, uprights(minor, 0), look.minorGrid, 1);
  strokeRuns(context, uprights(major, 13), look.majorGrid, 1);
  if (major < DAY) strokeRuns(context, uprights(DAY, 13), look.loopLine, 1);
  context.font = `11px ${look.fonts}`;
  context.textAlign = "center";
  for (const time of ticks(frame, major)) {
    context.fillStyle = time % 3600 ? look.muted : look.ink;
    context.fillText(formatClock(time), frame.x(time), frame.top - 22);
    context.fillText(formatClock(time % DAY), frame.x(time), frame.bottom + 22);
  }
}

function paintClosure(context, { left, right, top, bottom, origin }, look) {
  const height = bottom - top;
  const hatches = [];
  for (let x = left - ((left - origin) % 7); x < right + height; x += 7) hatches.push([[x, top], [x - height, bottom]]);
  context.save();
  context.beginPath();
  context.rect(left, top, right - left, height);
  context.clip();
  context.globalAlpha = 0.16;
  context.fillStyle = look.closure;
  context.fill();
  context.globalAlpha = 0.6;
  strokeRuns(context, hatches, look.closure, 0.8);
  context.lineWidth = 2;
  context.strokeRect(left, top, right - left, height);
  context.restore();
}

/** A row of labelled spans. Where one runs into the next, it is drawn up to that. */
function paintBands(context, frame, bands, y, look) {
  context.font = `bold 11px ${look.fonts}`;
  context.textAlign = "center";
  [...bands].sort((a, b) => a[1] - b[1]).forEach(([label, start, end], k, ordered) => {
    const left = Math.max(frame.left, frame.x(start));
    const right = Math.min(frame.right, frame.x(Math.min(end, ordered[k + 1]?.[1] ?? end)));
    if (right <= left) return;
    context.fillStyle = look.band;
    context.fillRect(left + 1, y - 9, Math.max(0.5, right - left - 2), 18);
    context.fillStyle = look.ink;
    if (context.measureText(label).width < right - left - 4) context.fillText(label, (left + right) / 2, y + 0.5);
  });
}
