// The tabs below the graph. Only the one on show is kept up to date.

import { findDraft } from "./cell.js";
import { button, find } from "./dom.js";
import { SECTIONS, STATIONS } from "./line_tables.js";
import { Settings } from "./settings.js";
import { Table } from "./table.js";
import { Timetable } from "./timetable.js";
import { CLASSES, TRAINS } from "./train_tables.js";
import { workspace } from "./workspace.js";

const MAKERS = {
  trains: () => new Table(TRAINS),
  stations: () => new Table(STATIONS),
  sections: () => new Table(SECTIONS),
  classes: () => new Table(CLASSES),
  rules: () => new Settings(),
  timetable: () => new Timetable(),
};
const NAMES = Object.keys(MAKERS);

let [panels, current] = [{}, "trains"];

const tabs = NAMES.map((name) =>
  button(name[0].toUpperCase() + name.slice(1), () => showTab(name), { role: "tab", id: `tab-${name}` }),
);

function showTab(name) {
  current = name;
  panels[name].refresh();
  tabs.forEach((tab, k) =>
    Object.assign(tab, { ariaSelected: NAMES[k] === name, tabIndex: NAMES[k] === name ? 0 : -1 }),
  );
  find("#panel").setAttribute("aria-labelledby", `tab-${name}`);
  if (!panels[name].element.isConnected) find("#panel").replaceChildren(panels[name].element);
}

export function revealCell(name, row, key) {
  if (!NAMES.includes(name)) return;
  showTab(name);
  const cell = panels[name].reveal(row, key);
  cell?.input.scrollIntoView({ block: "center", inline: "nearest" });
  return cell;
}

function revealNamed(name) {
  const [table, row, ...key] = name.split("/");
  return revealCell(table, Number(row), key.join("/"));
}

export function revealFault(fault) {
  if (fault.cause && revealNamed(fault.cause)) return;
  const { scenario } = workspace;
  for (const [name, { definition }] of Object.entries(panels)) {
    const rows = [...Array(definition?.count(scenario) ?? 0).keys()];
    const row = rows.find((each) => definition.holds(scenario, fault, each));
    if (row !== undefined) return revealCell(name, row, fault.key);
  }
}

/** Take in what was being typed when the page was reloaded. */
export function restoreDraft() {
  const draft = findDraft();
  const cell = draft?.work === workspace.work.id && !workspace.busy && revealNamed(draft.name);
  if (cell?.name !== draft?.name || !cell) return;
  cell.input.value = draft.text;
  return cell.commit();
}

find("#tabs").append(...tabs);
find("#tabs").addEventListener("keydown", ({ key }) => {
  const direction = { ArrowRight: 1, ArrowLeft: -1 }[key];
  if (!direction) return;
  const tab = tabs.at((NAMES.indexOf(current) + direction) % tabs.length);
  tab.click();
  tab.focus();
});
workspace.on("open", () => (panels = Object.fromEntries(NAMES.map((name) => [name, MAKERS[name]()]))));
workspace.on("edit view busy", () => showTab(current));
