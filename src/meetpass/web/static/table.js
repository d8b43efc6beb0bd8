// An editable table. Its definition has a `name`, and these functions of the scenario:
//   count, columns, entry(row, create), label(row) and holds(fault, row, column);
//   optionally changed(row, key), add, and `actions` for each row.

import { Cell } from "./cell.js";
import { button, el, openDialog, refill } from "./dom.js";
import { attempt } from "./notices.js";
import { Pager } from "./pager.js";
import { sentence } from "./words.js";
import { workspace } from "./workspace.js";

export class Table {
  cells = [];
  #grid = el("table", { className: "editable" });
  #pager = new Pager(40, () => this.refresh());
  #more = el("input", { type: "checkbox", onchange: () => this.refresh() });
  #search = el("input", {
    type: "search",
    placeholder: "Find",
    ariaLabel: "Find a row",
    oninput: () => this.refresh(),
  });
  #adding;
  #shape = "";
  #rows = [];

  constructor(definition) {
    this.definition = definition;
    const { add, noun, help } = definition;
    this.#adding = add && button(`+ Add ${noun}`, () => this.#add());
    this.moreLabel = el("label", { className: "check" }, this.#more, "All columns");
    const tools = el(
      "div",
      { className: "tools" },
      this.#adding,
      el("p", { className: "help" }, help),
      this.#search,
      this.moreLabel,
      this.#pager.element,
    );
    this.element = el("div", {}, tools, el("div", { className: "scroller" }, this.#grid));
    this.#grid.addEventListener("keydown", (event) => this.#key(event));
  }

  refresh() {
    const { scenario, faults, busy } = workspace;
    const { definition } = this;
    const all = [...Array(definition.count(scenario)).keys()];
    const wanted = this.#search.value.trim().toLowerCase();
    const rows = this.#pager.cut(all.filter((row) => definition.label(scenario, row).toLowerCase().includes(wanted)));
    const isWanted = ({ key, rare }) =>
      !rare ||
      this.#more.checked ||
      faults.some((fault) => fault.key === key) ||
      all.some((row) => definition.entry(scenario, row)?.[key] !== undefined);
    const offered = definition.columns(scenario);
    const columns = offered.filter(isWanted);
    const shape = JSON.stringify([rows, columns.map(({ key, title }) => [key, title])]);
    if (shape !== this.#shape && !this.cells.some((cell) => cell.isTyping)) {
      this.#shape = shape;
      this.#build(rows, columns);
    }
    this.#search.hidden = all.length <= this.#pager.size && !wanted;
    this.moreLabel.hidden = !offered.some(({ rare }) => rare);
    for (const each of [this.#adding, ...this.#grid.querySelectorAll(".icon")]) if (each) each.disabled = busy;
    for (const row of this.#rows) this.#refreshRow(row);
  }

  /** Turn to a cell, or to the first of its row, and put the cursor in it. */
  reveal(row, key) {
    this.#search.value = "";
    this.#pager.turnTo(row);
    this.refresh();
    const find = () => this.cells.find((cell) => cell.row === row && cell.column.key === key);
    if (key && !find()) this.#more.click();
    const cell = find() ?? this.cells.find((each) => each.row === row);
    cell?.input.focus();
    return cell;
  }

  #refreshRow({ row, cells, heading, note }) {
    const { definition } = this;
    const { scenario, faults } = workspace;
    cells.forEach((cell) => cell.refresh());
    if (heading) heading.textContent = definition.label(scenario, row);
    const own = faults.filter((fault) => definition.holds(scenario, fault, row)).map(({ message }) => message);
    const messages = new Set([...cells.map((cell) => cell.fault()), ...own].filter(Boolean));
    note.hidden = !messages.size;
    refill(
      note.firstChild,
      [...messages].map((text) => el("p", {}, sentence(text))),
    );
  }

  #build(rows, columns) {
    const { heading: title, actions = [] } = this.definition;
    const hooks = { refresh: () => this.refresh(), open: openTable };
    const lines = [];
    const focused = this.#grid.contains(document.activeElement) && document.activeElement.name;
    this.#rows = rows.map((row) => {
      const cells = columns.map((column) => new Cell(this.definition, column, row, hooks));
      const heading = title && el("th", { scope: "row" });
      const note = el("tr", { className: "fault" }, el("td", { colSpan: columns.length + 2 }));
      const buttons = el(
        "td",
        { className: "actions" },
        actions.map((action) => this.#action(action, row)),
      );
      lines.push(
        el(
          "tr",
          {},
          heading,
          cells.map(({ input }) => el("td", {}, input)),
          buttons,
        ),
        note,
      );
      return { row, cells, heading, note };
    });
    this.cells = this.#rows.flatMap(({ cells }) => cells);
    const head = ({ title, unit, hint = "" }) =>
      el("th", { scope: "col", title: hint }, title, " ", el("small", {}, unit));
    const heads = el("tr", {}, title && head({ title }), columns.map(head), el("td"));
    this.#grid.replaceChildren(el("thead", {}, heads), el("tbody", {}, lines));
    if (focused) this.#grid.querySelector(`[name="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  }

  #action({ sign, title, change }, row) {
    const act = () =>
      attempt(() =>
        workspace.edit(`${title.toLowerCase()} ${this.definition.label(workspace.scenario, row)}`, (scenario) =>
          change(scenario, row),
        ),
      );
    return button(sign, act, { className: "icon", title, ariaLabel: title, name: `${title}/${row}` });
  }

  #add() {
    const { definition } = this;
    attempt(() => {
      workspace.edit(`add a ${definition.noun}`, definition.add);
      this.reveal(definition.count(workspace.scenario) - 1)?.input.select?.();
    });
  }

  /** As in a spreadsheet: Enter and the arrows go down and up, and Escape gives up. */
  #key(event) {
    const position = this.cells.findIndex(({ input }) => input === event.target);
    const cell = this.cells[position];
    if (!cell?.column.kind.read || event.isComposing) return;
    if (event.key === "Escape" && cell.cancel()) event.preventDefault();
    const direction = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const offset = direction * this.#rows[0].cells.length;
    if (cell.isTyping) cell.commit();
    this.cells[position + offset]?.input.focus();
    this.cells[position + offset]?.input.select();
  }
}

/** A table within a cell, such as a train's stops. */
export function openTable(definition) {
  const table = new Table(definition);
  const refresh = () => table.refresh();
  const done = button("Done", () => dialog.close(), { className: "primary" });
  refresh();
  const dialog = openDialog(definition.title, table.element, el("footer", {}, done));
  for (const name of ["edit", "view"]) workspace.addEventListener(name, refresh);
  dialog.addEventListener("close", () =>
    ["edit", "view"].forEach((name) => workspace.removeEventListener(name, refresh)),
  );
}

/** The parts of a definition for a table that is one of the scenario's lists. */
export const listTable = (name, noun, key) => ({
  name,
  noun,
  count: (scenario) => scenario[name].length,
  entry: (scenario, row) => scenario[name][row],
  label: (scenario, row) => `${noun} ${scenario[name][row][key]}`,
  holds: (scenario, fault, row, column) =>
    fault.table === name && fault.row === row && (!column || fault.key === column.key),
});
