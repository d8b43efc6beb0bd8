// What the tables need to know of a network. A scenario without `lines` is one line, in the order of its stations.

/**
 * @typedef {{ at: string, from: string, to: string }} Connection
 * @typedef {object} Scenario the keys that matter here
 * @property {{ name: string, ends?: string[][], tracks?: number | string | { entry?: string }[] }[]} stations
 * @property {{ name: string, stations: string[] }[]} [lines]
 * @property {{ via?: string[] }[]} trains
 * @property {Connection[]} [connections]
 */

/** @param {Scenario} scenario */
export const hasLines = ({ lines }) => Boolean(lines?.length);

/** Whether a train's way is anything but the stations between its ends in the list. @param {Scenario} scenario */
export const hasWays = (scenario) => hasLines(scenario) || scenario.trains.some(({ via }) => via?.length);

/** @type {WeakMap<object, string[][]>} */
const sectionsOfLines = new WeakMap(); // a table asks again for each of its cells

/** The two stations of each section, line by line. @param {Scenario} scenario */
export function listSections({ stations, lines }) {
  /** @param {string[]} names */
  const pairs = (names) => names.slice(1).map((name, k) => [names[k], name]);
  if (!lines?.length) return pairs(stations.map(({ name }) => name));
  const sections = sectionsOfLines.get(lines) ?? lines.flatMap((line) => pairs(line.stations));
  sectionsOfLines.set(lines, sections);
  return sections;
}

/** @type {(scenario: Scenario, row: number) => number} */
export const countNeighbours = (scenario, row) =>
  listSections(scenario).filter((ends) => ends.includes(scenario.stations[row].name)).length;

/** The tracks that are entered from one end only. @param {Scenario["stations"]} stations */
const oneWayTracks = (stations) =>
  stations.flatMap(({ tracks }) => (Array.isArray(tracks) ? tracks : [])).filter(({ entry }) => entry !== undefined);

/** Carry a station's new name to the keys of a network. @type {(scenario: Scenario, old: string, name: string) => void} */
export function renameOnLines({ stations, lines = [], trains, connections = [] }, old, name) {
  const lists = [
    ...lines.map((line) => line.stations),
    ...stations.flatMap(({ ends }) => ends ?? []),
    ...trains.map(({ via }) => via ?? []),
  ];
  for (const names of lists) names.splice(0, names.length, ...names.map((each) => (each === old ? name : each)));
  for (const track of oneWayTracks(stations)) if (track.entry === old) track.entry = name;
  for (const connection of connections) if (connection.at === old) connection.at = name;
  sectionsOfLines.delete(lines);
}

/**
 * Carry a train's new id to its connections. Without one, they go with the train.
 * @type {(scenario: Scenario, old: string, id?: string) => void}
 */
export function reconnect(scenario, old, id) {
  if (!scenario.connections) return;
  if (id === undefined) {
    scenario.connections = scenario.connections.filter(({ from, to }) => from !== old && to !== old);
    return;
  }
  for (const connection of scenario.connections) {
    if (connection.from === old) connection.from = id;
    if (connection.to === old) connection.to = id;
  }
}

/** Why stations cannot be added or removed here, if they cannot. @param {Scenario} scenario */
export function whyStationsStay(scenario) {
  const { stations } = scenario;
  if (!hasWays(scenario) && !stations.some(({ ends }) => ends) && !oneWayTracks(stations).length) return "";
  const where = hasLines(scenario) ? "on a network" : "where `via`, `ends` or `entry` is used";
  return `This page cannot yet add or remove a station ${where}. Download a workbook or a scenario, and do it there.`;
}

/**
 * A class's running times on a network, as "Main: 9, 4, 5; Branch: 5, 4".
 * @param {(number | string)[] | Record<string, (number | string)[]>} runs
 */
export const spellRuns = (runs) =>
  Array.isArray(runs)
    ? runs.join(", ")
    : Object.entries(runs)
        .map(([line, times]) => `${line}: ${times.join(", ")}`)
        .join("; ");
