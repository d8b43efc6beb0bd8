// The column beside the graph: a button for each station, and a sketch of the track.

import { fillShape, make, spread, strokeRuns } from "./helpers.js";

const SKETCH = 30;
const LEADER = 22;

export class StationColumn {
  element = make("div");
  #heights = [];

  constructor(data, onToggle) {
    this.data = data;
    this.buttons = data.stations.map(({ name, km, tracks, about }, station) => {
      const button = make("button", "graph-station", make("b", "", name), make("small", "", km));
      button.classList.toggle("halt", tracks.length === 1);
      button.addEventListener("click", () => onToggle(station));
      return Object.assign(button, { type: "button", title: about, disabled: !tracks.length });
    });
    this.element.append(...this.buttons);
  }

  /** The pixels that the column takes, in a graph that has `room` for everything. */
  measure(context, room) {
    const widest = (key, font) => {
      context.font = `${font} ${this.data.look.fonts}`;
      return Math.ceil(Math.max(...this.data.stations.map((each) => context.measureText(each[key]).width)));
    };
    const posts = widest("km", "10px");
    for (const button of this.buttons) button.lastChild.style.width = `${posts}px`;
    return Math.min(widest("name", "bold 12px"), 250, room / 4) + posts + 10 + LEADER + SKETCH;
  }

  /** Names that would collide move apart, and a leader joins each to its line. */
  arrange(frame) {
    const middles = frame.rows.map((_, station) => frame.y(station));
    this.#heights = spread(middles, this.data.look.namePitch, frame.top - 4, frame.bottom + 4);
    this.buttons.forEach((button, station) => {
      button.style.top = `${this.#heights[station]}px`;
      button.style.width = `${frame.left - SKETCH - LEADER}px`;
      if (!button.disabled) button.setAttribute("aria-expanded", Boolean(frame.rows[station].lanes));
    });
  }

  paint(context, frame) {
    const { look, sections, stations } = this.data;
    const [track, edge] = [frame.left - SKETCH / 2, frame.left - SKETCH - LEADER];
    const leaders = this.#heights.map((y, i) => [[edge + 4, y], [edge + 8, y], [edge + LEADER, frame.y(i)], [frame.left, frame.y(i)]]);
    strokeRuns(context, leaders.filter((_, i) => !frame.rows[i].lanes), look.haltLine, 0.8);
    const rails = sections.flatMap(({ double }, i) =>
      (double ? [-2.2, 2.2] : [0]).map((dx) => [[track + dx, frame.rows[i].bottom], [track + dx, frame.rows[i + 1].top]]),
    );
    const spurs = stations.flatMap(({ branches }, i) => (frame.rows[i].lanes ? [] : branches).map((side) => [[track, frame.y(i)], [track + 12, frame.y(i) + 10 * side]]));
    strokeRuns(context, [...rails, ...spurs], look.ink, 1.5);
    stations.forEach(({ tracks }, station) => {
      if (frame.rows[station].lanes) this.#paintTrackNames(context, frame, station);
      else paintStation(context, track, frame.y(station), tracks.length, look);
    });
  }

  #paintTrackNames(context, frame, station) {
    const { look, stations } = this.data;
    context.font = `10px ${look.fonts}`;
    context.textAlign = "right";
    context.fillStyle = look.muted;
    for (const track of frame.rows[station].lanes) {
      const name = stations[station].tracks[track] ?? "not set";
      const text = name.length > 9 ? `${name.slice(0, 8)}…` : name;
      context.fillText(text, frame.left - 6, frame.laneY(station, track), SKETCH + LEADER - 10);
    }
  }
}

/** A tick for a halt, a loop that widens with its tracks, a block for any number of trains. */
function paintStation(context, x, y, tracks, look) {
  if (tracks === 1) return strokeRuns(context, [[[x - 3.5, y], [x + 3.5, y]]], look.ink, 1.5);
  const wide = tracks === 2 ? 3.8 : 6.3;
  const outline = tracks
    ? [[0, -6.3], [wide, -2.6], [wide, 2.6], [0, 6.3], [-wide, 2.6], [-wide, -2.6]]
    : [[-5, -1.7], [5, -1.7], [5, 1.7], [-5, 1.7]];
  fillShape(context, outline.map(([dx, dy]) => [x + dx, y + dy]), tracks ? look.paper : look.ink, look.ink, 1.5);
}
