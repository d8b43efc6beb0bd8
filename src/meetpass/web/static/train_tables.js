// The tables of trains and of their classes.

import { CLOCK, DURATION, DURATIONS, FLAG, NAMES, NUMBER, TEXT, choice } from "./kinds.js";
import { checkName, classNames, classOf, freshName, stationNames, trainIds, wayOf } from "./names.js";
import { hasLines, hasWays, listSections, reconnect, spellRuns } from "./network.js";
import { Refusal } from "./notices.js";
import { stopsColumn } from "./stops_table.js";
import { listTable } from "./table.js";
import { workspace } from "./workspace.js";

// After a change to one of these, a train's planned times no longer say how it would run.
const RETIMING = ["class", "from", "to", "via", "ready", "after", "run", "speed", "stops", "dwell", "accelerate", "brake"];

const STATION = choice((scenario) => stationNames(scenario).map((name) => [name, name]));
const CLASS = choice((scenario) => [[null, "none"], ...classNames(scenario).map((name) => [name, name])]);
const minutes = (key, title, hint) => ({ key, title, hint, unit: "min", kind: DURATION });

const TRAITS = [
  { key: "speed", title: "Speed", unit: "km/h", kind: NUMBER, hint: "In place of running times" },
  { key: "weight", title: "Weight", kind: NUMBER, hint: "A minute of its delay counts this many times" },
  { key: "length", title: "Length", unit: "m", kind: NUMBER },
  minutes("dwell", "Dwell", "At each stop"),
  minutes("accelerate", "Accelerate", "Added to a section after a stand"),
  minutes("brake", "Brake", "Added to a section before a stand"),
  minutes("turn", "Turn", "From the arrival of the train that it runs after"),
  minutes("max_wait", "Longest wait", "At any one station; 0 runs it through"),
];

/** Running times and a speed exclude each other, so the one typed last holds. */
function keepOnePace(entry, key) {
  if (entry[key] === undefined) return;
  if (key === "speed") ["run", "run_back"].forEach((other) => delete entry[other]);
  if (key === "run") delete entry.speed;
}

function trainChanged(scenario, row, key) {
  const train = scenario.trains[row];
  keepOnePace(train, key);
  if (key === "from" || key === "to" || key === "via") {
    const way = hasWays(scenario) || key === "via" ? [] : wayOf(scenario, train); // only the server can find it
    if (train.stops && way.length > 1) train.stops = train.stops.filter(({ at }) => way.includes(at));
    delete train.fixed;
  }
  if (RETIMING.includes(key) && !train.fixed) delete train.times;
}

function renameTrain(scenario, row, id) {
  checkName(id, trainIds(scenario));
  for (const train of scenario.trains) if (train.after === scenario.trains[row].id) train.after = id;
  reconnect(scenario, scenario.trains[row].id, id);
  scenario.trains[row].id = id;
}

function copyTrain(scenario, row, to = row + 1) {
  const { times, fixed, after, ...train } = structuredClone(scenario.trains[row]);
  scenario.trains.splice(to, 0, {
    ...train,
    id: freshName(train.id, trainIds(scenario)),
    ready: train.ready ?? times?.[0].dep,
  });
}

function addTrain(scenario) {
  const { trains, stations } = scenario;
  if (hasLines(scenario)) {
    const [from, to] = listSections(scenario)[0];
    return trains.length ? copyTrain(scenario, trains.length - 1) : trains.push({ id: "New 1", from, to, ready: "08:00", run: [10] });
  }
  const [name] = classNames(scenario).filter((each) => scenario.classes[each].run || scenario.classes[each].speed);
  const hasDistances = stations.every(({ km }) => km !== undefined);
  const pace = name ? { class: name } : hasDistances ? { speed: 60 } : { run: stations.slice(1).map(() => 10) };
  const id = freshName("New 1", trainIds(scenario));
  trains.push({
    id,
    from: stations[0].name,
    to: stations.at(-1).name,
    ready: trains.at(-1)?.ready ?? "08:00",
    ...pace,
  });
}

export function removeTrain(scenario, row) {
  const [{ id }] = scenario.trains.splice(row, 1);
  reconnect(scenario, id);
  for (const train of scenario.trains.filter(({ after }) => after === id)) {
    delete train.after;
    train.ready ??= train.times?.[0].dep;
  }
}

export function pinTrain(train, pinned) {
  return workspace.editOnServer(`${pinned ? "pin" : "unpin"} train ${train}`, "pin", { train, pinned });
}

const inherited = (column) => ({
  ...column,
  rare: true,
  usual: (scenario, row) => classOf(scenario, scenario.trains[row])[column.key],
});

export const TRAINS = {
  ...listTable("trains", "train", "id"),
  help: "A grey value comes from the train's class.",
  add: addTrain,
  changed: trainChanged,
  actions: [
    { sign: "Copy", title: "Copy", change: copyTrain },
    { sign: "✕", title: "Remove", change: removeTrain },
  ],
  columns: () => [
    { key: "id", title: "Train", kind: TEXT, set: renameTrain },
    { key: "class", title: "Class", kind: CLASS },
    { key: "from", title: "From", kind: STATION },
    { key: "to", title: "To", kind: STATION },
    { key: "via", title: "Via", kind: NAMES, rare: true, hint: "Stations to go through, in order" },
    { key: "ready", title: "Ready", kind: CLOCK, hint: "The earliest that it may leave" },
    stopsColumn(
      () => TRAINS,
      (scenario, row) => {
        const entry = scenario.trains[row];
        return { entry, way: wayOf(scenario, entry), inherits: classOf(scenario, entry) };
      },
    ),
    {
      key: "fixed",
      title: "Pinned",
      kind: FLAG,
      hint: "A solve keeps its times",
      commit: ({ trains }, row, pinned) => pinTrain(trains[row].id, pinned),
    },
    { key: "after", title: "Runs after", kind: TEXT, rare: true, hint: "The train that brings its vehicle" },
    {
      key: "free_departure",
      title: "Any minute",
      kind: FLAG,
      rare: true,
      hint: "In a clock-face pattern, it may leave at any minute",
    },
    { key: "due", title: "Due", kind: CLOCK, rare: true, hint: "For the objectives that count lateness" },
    { key: "not_after", title: "Arrives by", kind: CLOCK, rare: true, hint: "A hard limit" },
    {
      key: "run",
      title: "Running times",
      unit: "min",
      kind: DURATIONS,
      rare: true,
      hint: "For each section on its way",
    },
    ...TRAITS.map(inherited),
  ],
};

function renameClass(scenario, row, name) {
  checkName(name, classNames(scenario));
  const old = classNames(scenario)[row];
  scenario.classes = Object.fromEntries(
    Object.entries(scenario.classes).map(([key, entry]) => [key === old ? name : key, entry]),
  );
  for (const train of scenario.trains) if (train.class === old) train.class = name;
}

function removeClass(scenario, row) {
  const name = classNames(scenario)[row];
  const user = scenario.trains.find((train) => train.class === name);
  if (user) throw new Refusal(`Train ${user.id} is of class ${name}. Change or remove it first.`);
  delete scenario.classes[name];
}

/** A network has a list for each line, which is shown but cannot be typed. */
function runsColumn(scenario, column) {
  const refuse = () => {
    throw new Refusal("This page cannot yet change a class's running times on a network. Press Esc, and do it in a workbook or a scenario file.");
  };
  const isByLine = hasLines(scenario) || Object.values(scenario.classes ?? {}).some((entry) => entry[column.key] && !Array.isArray(entry[column.key]));
  return isByLine ? { ...column, kind: { ...DURATIONS, show: spellRuns }, set: refuse } : column;
}

export const CLASSES = {
  name: "classes",
  noun: "class",
  help: "What trains of one kind share. Running times can also be edited under Sections.",
  count: (scenario) => classNames(scenario).length,
  entry: (scenario, row) => scenario.classes[classNames(scenario)[row]],
  label: (scenario, row) => `class ${classNames(scenario)[row]}`,
  holds: (scenario, fault, row, column) =>
    fault.table === "classes" && fault.row === classNames(scenario)[row] && (!column || fault.key === column.key),
  add: (scenario) => ((scenario.classes ??= {})[freshName("new class", classNames(scenario))] = { speed: 60 }),
  changed: (scenario, row, key) => keepOnePace(CLASSES.entry(scenario, row), key),
  actions: [{ sign: "✕", title: "Remove", change: removeClass }],
  columns: (scenario) => [
    { key: "name", title: "Class", kind: TEXT, get: (scenario, row) => classNames(scenario)[row], set: renameClass },
    runsColumn(scenario, { key: "run", title: "Running times", unit: "min", kind: DURATIONS, hint: "For each section, in line order" }),
    runsColumn(scenario, { key: "run_back", title: "The other way", unit: "min", kind: DURATIONS, rare: true, hint: "Also in line order" }),
    stopsColumn(
      () => CLASSES,
      (scenario, row) => ({
        entry: CLASSES.entry(scenario, row),
        way: ["", ...stationNames(scenario), ""],
        inherits: {},
      }),
    ),
    ...TRAITS,
  ],
};
