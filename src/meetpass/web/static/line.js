// Changes to the line, carried through to the sections, classes and trains that depend on it.

import { formatClock } from "../graph/helpers.js";
import { checkName, freshName, stationNames, wayOf } from "./names.js";
import { listSections, renameOnLines, whyStationsStay } from "./network.js";
import { Refusal } from "./notices.js";
import { readClock, readDuration, spellDuration } from "./words.js";

const classesOf = (scenario) => Object.values(scenario.classes ?? {});
const runsOf = (scenario) =>
  classesOf(scenario)
    .flatMap(({ run, run_back }) => [run, run_back])
    .filter(Boolean);
const withStops = (scenario) => [...classesOf(scenario), ...scenario.trains].filter(({ stops }) => stops);

/** The entry of the section at `position`, if it has one. */
export function sectionAt(scenario, position) {
  const ends = listSections(scenario)[position] ?? [];
  return scenario.sections?.find(({ from, to }) => ends.includes(from) && ends.includes(to));
}

export function renameStation(scenario, row, name) {
  checkName(name, stationNames(scenario));
  const old = scenario.stations[row].name;
  const calls = [
    ...withStops(scenario).flatMap(({ stops }) => stops),
    ...scenario.trains.flatMap(({ times = [] }) => times),
  ];
  for (const entry of [...(scenario.sections ?? []), ...scenario.trains, ...calls]) {
    for (const key of ["from", "to", "at"]) if (entry[key] === old) entry[key] = name;
  }
  renameOnLines(scenario, old, name);
  scenario.stations[row].name = name;
}

/** The tracks that trains were given there may be gone, so they are chosen anew. */
export function forgetTracks(scenario, row) {
  for (const { times = [] } of scenario.trains)
    for (const timing of times) if (timing.at === scenario.stations[row].name) delete timing.track;
}

function halve(runs, position) {
  const seconds = readDuration(runs[position]) || 2;
  runs.splice(position, 1, ...[Math.ceil(seconds / 2), Math.floor(seconds / 2) || 1].map(spellDuration));
}

/** A halt midway to the next station, or a new end after the last. */
export function addStation(scenario, row = scenario.stations.length - 1) {
  if (whyStationsStay(scenario)) throw new Refusal(whyStationsStay(scenario));
  const { stations } = scenario;
  const [before, after] = [stations[row], stations[row + 1]];
  const station = { name: freshName("New station", stationNames(scenario)) };
  const km = after ? (before.km + after.km) / 2 : 2 * before.km - stations[row - 1].km;
  if (Number.isFinite(km)) station.km = Math.round(km * 1000) / 1000;
  for (const runs of runsOf(scenario)) after ? halve(runs, row) : runs.push(runs.at(-1));
  if (after) divideSection(scenario, row, station.name);
  else before.tracks ??= 2; // as an end it took any number of trains, and as a halt it would take one
  stations.splice(row + 1, 0, station);
}

function divideSection(scenario, row, name) {
  const ends = stationNames(scenario).slice(row, row + 2);
  const section = sectionAt(scenario, row);
  if (section) scenario.sections.push({ ...structuredClone(section), from: name });
  if (section) section.to = name;
  for (const train of scenario.trains) {
    const way = wayOf(scenario, train);
    const k = way.findIndex((at, n) => ends.includes(at) && ends.includes(way[n + 1]));
    if (k < 0) continue;
    if (train.run) halve(train.run, k);
    if (!train.times) continue;
    const midway = formatClock(Math.ceil((readClock(train.times[k].dep) + readClock(train.times[k + 1].arr)) / 2));
    train.times.splice(k + 1, 0, { at: name, arr: midway, dep: midway, estimated: true });
  }
}

function join(runs, position) {
  if (position === 0) runs.shift();
  else if (position === runs.length) runs.pop();
  else
    runs.splice(position - 1, 2, spellDuration(readDuration(runs[position - 1]) + readDuration(runs[position]) || 1));
}

export function removeStation(scenario, row) {
  if (whyStationsStay(scenario)) throw new Refusal(whyStationsStay(scenario));
  const { stations } = scenario;
  const { name } = stations[row];
  const ending = scenario.trains.find(({ from, to }) => from === name || to === name);
  if (stations.length <= 2) throw new Refusal("A line needs at least two stations.");
  if (ending) throw new Refusal(`Train ${ending.id} starts or ends at ${name}. Change or remove it first.`);
  for (const runs of runsOf(scenario)) join(runs, row);
  for (const train of scenario.trains) {
    const k = wayOf(scenario, train).indexOf(name);
    if (k > 0 && train.run) join(train.run, k);
    if (k > 0) train.times?.splice(k, 1);
  }
  for (const entry of withStops(scenario)) entry.stops = entry.stops.filter(({ at }) => at !== name);
  joinSections(scenario, row);
  stations.splice(row, 1);
}

/** The joined section is double only if both were, and is closed whenever either was. */
function joinSections(scenario, row) {
  const halves = [sectionAt(scenario, row - 1), sectionAt(scenario, row)];
  const [from, to] = [scenario.stations[row - 1]?.name, scenario.stations[row + 1]?.name];
  if (!halves.some(Boolean)) return;
  scenario.sections = scenario.sections.filter((section) => !halves.includes(section));
  if (from === undefined || to === undefined) return;
  const both = (key) => [
    ...new Map(halves.flatMap((half) => half?.[key] ?? []).map((pair) => [String(pair), pair])).values(),
  ];
  const isDouble = halves.every((half) => half?.tracks === 2);
  const times = { closed: both("closed"), one_track: isDouble ? both("one_track") : [] };
  scenario.sections.push({ ...halves[1], ...halves[0], from, to, tracks: isDouble ? 2 : 1, ...times });
}
