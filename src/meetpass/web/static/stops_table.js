// The table of a train's or a class's booked stops.

import { CLOCK, DURATION, FLAG, NAMES, detail } from "./kinds.js";
import { plural } from "./words.js";

/**
 * The column that opens it. `owner(scenario, row)` gives the `entry` that has the stops, its
 * `way`, and the entry that it `inherits` from.
 */
export function stopsColumn(outer, owner) {
  const summary = (scenario, row) => {
    const { length } = stopsOf(owner(scenario, row));
    return length ? plural(length, "stop") : "non-stop";
  };
  const inner = (scenario, position) => stopsTable(outer(), scenario, position, (each) => owner(each, position));
  return { key: "stops", title: "Stops", kind: detail(summary, inner) };
}

const stopsOf = ({ entry, way, inherits }) =>
  entry.stops ?? (inherits.stops ?? []).filter(({ at }) => way.slice(1, -1).includes(at));

function stopsTable(outer, opened, position, owner) {
  const { way } = owner(opened);
  const isListed = (at) => stopsOf(owner(opened)).some((stop) => stop.at === at);
  const onWay = way.filter((at, k) => (k > 0 && k < way.length - 1) || isListed(at));
  const stations = [...new Set([...onWay, ...stopsOf(owner(opened)).map(({ at }) => at)])];
  const find = (scenario, row) => stopsOf(owner(scenario)).find(({ at }) => at === stations[row]);
  const book = (scenario, row, stops) => {
    const others = structuredClone(stopsOf(owner(scenario)).filter(({ at }) => at !== stations[row]));
    const own = stops ? [{ at: stations[row], ...find(scenario, row) }] : [];
    owner(scenario).entry.stops = [...others, ...own].sort((a, b) => way.indexOf(a.at) - way.indexOf(b.at));
  };
  return {
    name: `stops of ${outer.name} ${position}`,
    title: `Stops of ${outer.label(opened, position)}`,
    heading: "Station",
    help: stations.length
      ? "Elsewhere it stands only to wait for another train."
      : "There is no station between its ends.",
    count: () => stations.length,
    label: (scenario, row) => stations[row],
    entry(scenario, row, create) {
      if (create) book(scenario, row, true);
      return find(scenario, row);
    },
    holds: () => false,
    changed: (scenario) => outer.changed(scenario, position, "stops"),
    columns: () => [
      { key: "at", title: "Stops", kind: FLAG, get: (scenario, row) => Boolean(find(scenario, row)), set: book },
      {
        key: "dwell",
        title: "Dwell",
        unit: "min",
        kind: DURATION,
        usual: (scenario, row) =>
          find(scenario, row) && (owner(scenario).entry.dwell ?? owner(scenario).inherits.dwell ?? 0),
      },
      { key: "not_before", title: "Leaves no earlier than", kind: CLOCK },
      { key: "tracks", title: "On tracks", kind: NAMES, usual: (scenario, row) => find(scenario, row) && ["any"] },
    ],
  };
}
