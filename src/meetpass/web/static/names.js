// Names of stations, classes and trains.

import { hasLines } from "./network.js";
import { Refusal } from "./notices.js";
import { workspace } from "./workspace.js";

export const stationNames = (scenario) => scenario.stations.map(({ name }) => name);

export const classNames = (scenario) => Object.keys(scenario.classes ?? {});

export const trainIds = (scenario) => scenario.trains.map(({ id }) => id);

export const classOf = (scenario, train) =>
  classNames(scenario).includes(train.class) ? scenario.classes[train.class] : {};

/** The stations that a train runs through, in its own order. */
export function wayOf(scenario, { id, from, to, via, times }) {
  if (hasLines(scenario) || via?.length) return times?.map(({ at }) => at) ?? workspace.view?.ways[id] ?? [];
  const names = stationNames(scenario);
  const [first, last] = [names.indexOf(from), names.indexOf(to)];
  if (first < 0 || last < 0) return [];
  return first <= last ? names.slice(first, last + 1) : names.slice(last, first + 1).reverse();
}

/** `name`, with its last number counted up until it is not `taken`. */
export function freshName(name, taken) {
  const [, stem, digits, tail] = /^(.*?)(\d{1,9})(\D*)$/s.exec(name) ?? [name, `${name} `, "1", ""];
  const used = new Set(taken);
  for (let count = Number(digits) + 1; used.has(name); count++)
    name = stem + String(count).padStart(digits.length, "0") + tail;
  return name;
}

/** A rename is carried to all that refers to the name, so two may never share one. */
export function checkName(name, taken) {
  if (name === undefined) throw new Refusal("It needs a name. Type one, or press Esc.");
  if (taken.includes(name)) throw new Refusal(`“${name}” is taken. Type another name, or press Esc.`);
}
