// The card that tells of whatever is under the pointer.

import { clamp, formatClock, make } from "./helpers.js";

const MOST_CALLS = 11;
const MOST_TEXTS = 5;

export class Tip {
  element = Object.assign(make("div", "graph-tip"), { hidden: true, role: "status" });

  hide() { this.element.hidden = true; }

  /** Tell of a `hit` from findAt, beside the point where it is. */
  show(hit, { data, frame }, x, y) {
    const { element } = this;
    const parts = hit.train ? describeTrain(hit, data, frame, y) : paragraphs(hit.texts);
    element.replaceChildren(...parts);
    element.hidden = false;
    const { offsetWidth: width, offsetHeight: height } = element;
    element.style.left = `${Math.max(0, x + 18 + width > frame.right ? x - 18 - width : x + 18)}px`;
    element.style.top = `${clamp(y - height / 2, 0, Math.max(0, frame.bottom + 30 - height))}px`;
  }
}

function paragraphs(texts) {
  const more = texts.length > MOST_TEXTS ? [`and ${texts.length - MOST_TEXTS} more`] : [];
  return [...texts.slice(0, MOST_TEXTS), ...more].map((text) => make("p", "", text));
}

function describeTrain({ train, wait }, data, frame, y) {
  const { calls } = train;
  const group = data.groups[train.group];
  const name = make("b", "", train.id);
  name.style.color = group.colour;
  const gaps = calls.map(([station]) => Math.abs(frame.y(station) - y));
  const near = gaps.indexOf(Math.min(...gaps));
  const first = clamp(near - (MOST_CALLS >> 1), 0, Math.max(0, calls.length - MOST_CALLS));
  const cells = calls.flatMap(([station, comes, goes, track], k) => {
    const [origin, destination] = [k === 0, k === calls.length - 1];
    let texts = [];
    if (origin || destination || (k >= first && k < first + MOST_CALLS)) {
      const { name: at, tracks } = data.stations[station];
      const clock = (time) => (train.estimated?.includes(k) ? "~" : "") + formatClock(time);
      const ends = destination && !train.leaves;
      const arrival = comes === goes && !ends ? "" : clock(comes);
      const onTrack = tracks.length > 1 && track !== null ? `track ${tracks[track]}` : "";
      texts = [at, arrival, ends ? "" : clock(goes), onTrack];
    } else if (k === first - 1 || k === first + MOST_CALLS) {
      texts = ["…", "", "", ""];
    }
    return texts.map((text) => make("span", k === near ? "near" : "", text));
  });
  return [
    make("p", "", name, ` ${group.name}${train.wished ? ", as wished" : ""}`),
    ...paragraphs(train.way ? [train.way] : []),
    make("div", "graph-tip-calls", ...cells),
    ...paragraphs((wait ? [wait] : train.waits).map(({ text }) => text)),
  ];
}
