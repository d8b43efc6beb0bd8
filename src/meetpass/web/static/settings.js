// The rules and the other values of which a scenario has one each.

import { Cell } from "./cell.js";
import { el, field } from "./dom.js";
import { DURATION, FLAG, NAMES, TEXT, choice } from "./kinds.js";
import { OBJECTIVES, sentence } from "./words.js";

const LONG = { ...TEXT, size: "long" };

const rule = (key, title, hint, usual) => ({ key, title: `${title}, min`, hint, kind: DURATION, usual: () => usual });

const GROUPS = [
  {
    title: "Scenario",
    columns: [
      { key: "name", title: "Name", kind: LONG },
      {
        key: "objective",
        title: "Solve for the least",
        kind: choice(() => Object.entries(OBJECTIVES)),
        hint: "Lateness counts from when a train is due.",
      },
      {
        key: "period",
        title: "Clock-face period, min",
        kind: DURATION,
        hint: "Every train then repeats at this interval.",
        usual: () => "none",
      },
      { key: "source", title: "Source", kind: LONG, hint: "Where the data came from." },
    ],
  },
  {
    title: "Margins",
    under: "rules",
    columns: [
      rule("headway", "Headway", "Between trains that follow each other.", 3),
      rule("crossing", "Crossing", "Between the arrivals of opposing trains at a station.", 1),
      rule("junction", "Junction", "Between two moves through one end of a junction.", 1),
      rule("clearance", "Clearance", "From one train leaving a section to an opposing one entering it.", 0.5),
      rule("reuse", "Reuse", "Between two trains on one station track.", 1),
      rule("resolution", "Time step", "Every time falls on this grid, such as 30s.", "1s"),
      { key: "block", title: "Block working", kind: FLAG, hint: "One train at a time in each section." },
    ],
  },
  {
    title: "For a GTFS download",
    under: "gtfs",
    columns: [
      { key: "agency", title: "Operator", kind: LONG },
      { key: "url", title: "Web address", kind: LONG },
      { key: "timezone", title: "Time zone", kind: LONG, hint: "Such as Europe/London." },
      { key: "start", title: "First day", kind: LONG, hint: "Such as 2026-05-01." },
      { key: "end", title: "Last day", kind: LONG },
      {
        key: "days",
        title: "Days",
        kind: { ...NAMES, size: "long" },
        hint: "Such as sat, sun.",
        usual: () => ["every day"],
      },
    ],
  },
];

/** Shown and refreshed as a Table is, with a row for each group. */
export class Settings {
  cells = [];
  #notes = new Map();
  definition = {
    name: "rules",
    count: () => GROUPS.length,
    label: (scenario, row) => GROUPS[row].under ?? "scenario",
    entry(scenario, row, create) {
      const { under } = GROUPS[row];
      return !under ? scenario : create ? (scenario[under] ??= {}) : scenario[under];
    },
    holds: (scenario, fault, row, column) => fault.table === GROUPS[row].under && (!column || fault.key === column.key),
  };

  constructor() {
    const fields = (columns, row) =>
      el(
        "div",
        { className: "fields" },
        columns.map((column) => this.#field(column, row)),
      );
    this.element = el(
      "div",
      { className: "settings" },
      GROUPS.flatMap(({ title, columns }, row) => [el("h3", {}, title), fields(columns, row)]),
    );
  }

  #field(column, row) {
    const cell = new Cell(this.definition, column, row, { refresh: () => this.refresh() });
    const label = field(column.title, cell.input, column.hint);
    this.cells.push(cell);
    this.#notes.set(cell, label.appendChild(el("small", { className: "problem-line" })));
    cell.input.addEventListener("keydown", ({ key }) => key === "Escape" && cell.cancel());
    return label;
  }

  refresh() {
    for (const [cell, note] of this.#notes) {
      cell.refresh();
      note.textContent = sentence(cell.fault() ?? "");
    }
  }

  reveal(row, key) {
    const cell = this.cells.find((each) => each.row === row && each.column.key === key);
    cell?.input.focus();
    return cell;
  }
}
