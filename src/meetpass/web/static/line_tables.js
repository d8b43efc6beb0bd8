// The tables of stations, their tracks, and sections.

import { put } from "./cell.js";
import { DURATION, FLAG, INTERVALS, NUMBER, TEXT, choice, detail } from "./kinds.js";
import { addStation, forgetTracks, removeStation, renameStation, sectionAt } from "./line.js";
import { checkName, freshName } from "./names.js";
import { countNeighbours, hasLines, listSections } from "./network.js";
import { Refusal } from "./notices.js";
import { listTable } from "./table.js";

const isEnd = (scenario, row) => countNeighbours(scenario, row) === 1;
const ruled = (key, title, hint, rare) => ({
  key,
  title,
  hint,
  rare,
  unit: "min",
  kind: DURATION,
  usual: ({ rules }) => rules[key],
});

/** A station's tracks as a list, however the scenario gives them. */
function tracksOf({ tracks = 1 }) {
  return Array.isArray(tracks)
    ? tracks
    : Array.from({ length: Math.min(Number(tracks) || 1, 60) }, (_, k) => ({ name: `${k + 1}` }));
}

function addTrack(tracks) {
  tracks.push({
    name: freshName(
      `${tracks.length + 1}`,
      tracks.map(({ name }) => name),
    ),
  });
}

function setTrackCount(scenario, row, count) {
  const station = scenario.stations[row];
  if (!Array.isArray(station.tracks) || !Number.isInteger(count) || count < 1 || count > 60)
    return put(station, "tracks", count);
  while (station.tracks.length < count) addTrack(station.tracks);
  station.tracks.length = count;
}

function trackTable({ stations }, position) {
  const own = (scenario) => (scenario.stations[position].tracks = tracksOf(scenario.stations[position]));
  const rename = (scenario, row, name) => {
    checkName(
      name,
      own(scenario).map((track) => track.name),
    );
    own(scenario)[row].name = name;
  };
  const remove = (scenario, row) => {
    if (own(scenario).length === 1) throw new Refusal("A station needs at least one track.");
    own(scenario).splice(row, 1);
    forgetTracks(scenario, position);
  };
  return {
    name: `tracks of ${position}`,
    title: `Tracks at ${stations[position].name}`,
    noun: "track",
    help: "The first is the main, on which any train may pass.",
    count: (scenario) => tracksOf(scenario.stations[position]).length,
    entry: (scenario, row, create) => (create ? own(scenario) : tracksOf(scenario.stations[position]))[row],
    label: (scenario, row) => `track ${row + 1}`,
    holds: () => false,
    changed: (scenario) => forgetTracks(scenario, position),
    add: (scenario) => addTrack(own(scenario)),
    actions: [{ sign: "✕", title: "Remove", change: remove }],
    columns: () => [
      { key: "name", title: "Name", kind: TEXT, set: rename },
      { key: "stop", title: "Trains may stand", kind: FLAG, usual: () => true },
      {
        key: "length",
        title: "Length",
        unit: "m",
        kind: NUMBER,
        usual: (scenario) => scenario.stations[position].length,
      },
    ],
  };
}

function describeTracks(scenario, row) {
  const { tracks } = scenario.stations[row];
  if (Array.isArray(tracks)) return tracks.map(({ name }) => name).join(", ");
  if (tracks === "any") return "any number of trains";
  if (countNeighbours(scenario, row) > 2) return "junction";
  return tracks === undefined && isEnd(scenario, row) ? "end of line" : tracks > 1 ? "loop" : "halt";
}

export const STATIONS = {
  ...listTable("stations", "station", "name"),
  help: "Without branches, in line order. Trains can meet where there are two tracks or more.",
  add: addStation,
  changed: (scenario, row, key) => key === "tracks" && forgetTracks(scenario, row),
  actions: [
    { sign: "Add below", title: "Add a station after", change: addStation },
    { sign: "✕", title: "Remove", change: removeStation },
  ],
  columns: (scenario) => [
    { key: "name", title: "Station", kind: { ...TEXT, size: "long" }, set: renameStation },
    ...(hasLines(scenario) ? [] : [{ key: "km", title: "Position", unit: "km", kind: NUMBER }]),
    {
      key: "tracks",
      title: "Tracks",
      kind: NUMBER,
      get: ({ stations }, row) =>
        Array.isArray(stations[row].tracks) ? stations[row].tracks.length : stations[row].tracks,
      set: setTrackCount,
      usual: (scenario, row) => (isEnd(scenario, row) ? "any" : 1),
    },
    { key: "layout", title: "Layout", kind: detail(describeTracks, trackTable) },
    { key: "length", title: "Track length", unit: "m", kind: NUMBER, hint: "The longest train that can stand here" },
    ruled("crossing", "Crossing", "Between the arrivals of opposing trains"),
    ruled("junction", "Junction", "Between two moves through one end, over different sections", true),
    ruled("reuse", "Reuse", "Between two trains on one track"),
    { key: "block_post", title: "Block post", kind: FLAG, rare: true, hint: "A halt that divides a block" },
    { key: "lat", title: "Latitude", kind: { ...NUMBER, size: "name" }, rare: true },
    { key: "lon", title: "Longitude", kind: { ...NUMBER, size: "name" }, rare: true },
  ],
};

/** A column for each direction of each class that has running times. */
function runColumns({ classes = {} }) {
  const column = (name, key, arrow) => ({
    key: `${key} of ${name}`,
    title: `${name} ${arrow}`,
    unit: "min",
    hint: `Running time ${key === "run" ? "in" : "against"} line order`,
    kind: DURATION,
    get: (scenario, row) => scenario.classes[name][key]?.[row],
    usual: (scenario, row) => scenario.classes[name].run[row],
    set(scenario, row, value) {
      const entry = scenario.classes[name];
      (entry[key] ??= [...entry.run])[row] = value ?? (key === "run" ? "" : entry.run[row]);
    },
  });
  const timed = Object.keys(classes).filter((name) => classes[name].run);
  return timed.flatMap((name) => [column(name, "run", "↓"), column(name, "run_back", "↑")]);
}

export const SECTIONS = {
  name: "sections",
  heading: "Section",
  help: "The track between neighbouring stations. Write closures as 10:00–11:30.",
  count: (scenario) => listSections(scenario).length,
  label: (scenario, row) => listSections(scenario)[row].join(" – "),
  entry(scenario, row, create) {
    const [from, to] = create ? listSections(scenario)[row] : [];
    if (create && !sectionAt(scenario, row)) (scenario.sections ??= []).push({ from, to });
    return sectionAt(scenario, row);
  },
  holds: (scenario, fault, row, column) =>
    fault.table === "sections" &&
    scenario.sections?.[fault.row] === (sectionAt(scenario, row) ?? null) &&
    (!column || fault.key === column.key),
  columns: (scenario) => [
    {
      key: "tracks",
      title: "Track",
      kind: choice(() => [
        [1, "single"],
        [2, "double"],
      ]),
      usual: () => 1,
    },
    { key: "block", title: "Block", kind: FLAG, usual: ({ rules }) => rules.block, hint: "One train at a time" },
    ruled("headway", "Headway", "Between trains that follow each other"),
    ruled("clearance", "Clearance", "From one train leaving to an opposing one entering"),
    { key: "closed", title: "Closed", kind: INTERVALS },
    { key: "one_track", title: "One track closed", kind: INTERVALS, rare: true },
    ...(hasLines(scenario) ? [] : runColumns(scenario)),
  ],
};
