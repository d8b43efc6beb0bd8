// The signs on a graph for trains that join and leave its line, and for times that are estimated.

/**
 * @typedef {[station: number, comes: number, goes: number, track: number | null]} Call
 * @typedef {{ calls: Call[], joins?: string, leaves?: string, estimated?: number[] }} SignedTrain
 * @typedef {{ train: SignedTrain, group: { colour: string }, shift: number, strength: number }} SignedTrace
 * @typedef {{ x(time: number): number, y(place: number): number, shows(time: number): boolean }} Scales
 */

const ARROWHEAD = 6.5;
const LONGEST_BEYOND = 24;

/**
 * Where a train joins (side -1) and leaves (side 1), if that is on show.
 * @param {Scales} frame
 * @param {SignedTrace} trace
 */
function listGates(frame, { train: { calls, joins, leaves }, shift }) {
  const [first, last] = [calls[0], calls[calls.length - 1]];
  const gates = [
    { text: joins ?? "", side: -1, station: first[0], time: first[1] + shift },
    { text: leaves ?? "", side: 1, station: last[0], time: last[2] + shift },
  ];
  return gates
    .filter(({ text, time }) => text && frame.shows(time))
    .map(({ text, side, station, time }) => ({ text, side, x: frame.x(time), y: frame.y(station) }));
}

/**
 * A hollow arrowhead before a train that joins, a solid one after one that leaves, and a bead at each estimate.
 * @param {CanvasRenderingContext2D} context
 * @param {Scales} frame
 * @param {SignedTrace} trace
 * @param {string} paper
 */
export function paintSigns(context, frame, trace, paper) {
  const { train, group, shift, strength } = trace;
  /** @param {string} fillStyle */
  const finish = (fillStyle) => {
    Object.assign(context, { fillStyle, strokeStyle: group.colour, lineWidth: 1, globalAlpha: strength });
    context.setLineDash([]);
    context.fill();
    context.stroke();
  };
  for (const [station, , goes] of (train.estimated ?? []).map((k) => train.calls[k])) {
    if (!frame.shows(goes + shift)) continue;
    context.beginPath();
    context.arc(frame.x(goes + shift), frame.y(station), 1.6, 0, 2 * Math.PI);
    finish(paper);
  }
  for (const { side, x, y } of listGates(frame, trace)) {
    const base = side < 0 ? x - ARROWHEAD : x;
    context.beginPath();
    context.moveTo(base, y - 3.5);
    context.lineTo(base + ARROWHEAD, y);
    context.lineTo(base, y + 3.5);
    context.closePath();
    finish(side < 0 ? paper : group.colour);
  }
}

/**
 * "from Gum" and "to Gum", each with spots for it on the side of the station where the train does not run.
 * @param {Scales} frame
 * @param {SignedTrace} trace
 */
export function listBeyond(frame, trace) {
  const down = trace.train.calls[1][0] - trace.train.calls[0][0];
  return listGates(frame, trace).map(({ text, side, x, y }) => ({
    text: [...text].length > LONGEST_BEYOND ? `${[...text].slice(0, LONGEST_BEYOND - 1).join("")}…` : text,
    spots: [10, 20].flatMap((rise) => [side, 0].map((along) => [x, y + side * down * rise, along])),
  }));
}
