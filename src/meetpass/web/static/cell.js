// One editable value. A column has a `key`, a `title` and a `kind`, and may have:
//   get(scenario, row) and set(scenario, row, value), in place of the entry's key;
//   commit(scenario, row, value), which makes the whole edit itself;
//   usual(scenario, row), the value that holds where none is given.

import { button, el, option } from "./dom.js";
import { Refusal } from "./notices.js";
import { workspace } from "./workspace.js";

const DRAFT = "draft";
const MANY_CHOICES = 200; // a longer list, such as a country's stations, is filled only while it has the focus

export function put(entry, key, value) {
  if (value === undefined) delete entry[key];
  else entry[key] = value;
}

/** What was being typed when the page was left: `{ work, name, text }`. */
export const findDraft = () => JSON.parse(sessionStorage.getItem(DRAFT));

export class Cell {
  /** Why what was typed could not be taken at all. */
  refusal = null;
  #typing = false;
  #choices = "";

  constructor(table, column, row, hooks) {
    Object.assign(this, { table, column, row, hooks, name: `${table.name}/${row}/${column.key}` });
    const { kind } = column;
    if (kind.inner)
      this.input = button("", () => hooks.open(kind.inner(workspace.scenario, row)), { className: "link" });
    else if (kind.choices) this.input = el("select", { onfocus: () => this.refresh() });
    else if (kind.isFlag) this.input = el("input", { type: "checkbox" });
    else this.input = el("input", { className: kind.size, spellcheck: false, autocomplete: "off" });
    Object.assign(this.input, { name: this.name, onchange: () => this.commit() });
    if (kind.read)
      Object.assign(this.input, { oninput: () => this.#type(), onblur: () => this.#typing && this.commit() });
  }

  #value(scenario) {
    const { column, table, row } = this;
    return column.get ? column.get(scenario, row) : table.entry(scenario, row)?.[column.key];
  }

  refresh() {
    const { scenario, busy } = workspace;
    const { input, column, row } = this;
    const [{ kind }, value, usual] = [column, this.#value(scenario), column.usual?.(scenario, row)];
    input.ariaLabel = `${column.title}, ${this.table.label(scenario, row)}`;
    input.disabled = busy;
    if (kind.inner) input.textContent = kind.summary(scenario, row);
    else if (kind.isFlag) input.checked = value ?? usual ?? false;
    else if (kind.choices) this.#offer(kind.choices(scenario), value ?? usual);
    else if (!this.#typing && !this.refusal) {
      input.value = value === undefined ? "" : kind.show(value);
      input.placeholder = usual === undefined ? "" : kind.show(usual);
      input.title = input.value.length > 14 ? input.value : "";
    }
  }

  /** The message of the fault that is here, if one is. */
  fault() {
    const isHere = (fault) =>
      fault.cause === this.name || this.table.holds(workspace.scenario, fault, this.row, this.column);
    const message = this.refusal ?? workspace.faults.find(isHere)?.message;
    this.input.ariaInvalid = message ? "true" : null;
    return message;
  }

  commit() {
    const { column, table, row } = this;
    const value = this.#read();
    this.#settle();
    if (column.commit) return column.commit(workspace.scenario, row, value).then(this.hooks.refresh);
    const change = (scenario) => {
      if (column.set) column.set(scenario, row, value);
      else put(table.entry(scenario, row, true), column.key, value);
      table.changed?.(scenario, row, column.key);
    };
    try {
      if (JSON.stringify(value) !== JSON.stringify(this.#value(workspace.scenario))) {
        return workspace.edit(`change ${this.input.ariaLabel}`, change, this.name);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refusal = error.message;
    }
    this.hooks.refresh();
  }

  /** Give up what is being typed. */
  cancel() {
    const hadText = this.#typing || this.refusal;
    this.#settle();
    this.hooks.refresh();
    return hadText;
  }

  get isTyping() {
    return this.#typing;
  }

  #settle() {
    [this.#typing, this.refusal] = [false, null];
    sessionStorage.removeItem(DRAFT);
  }

  #type() {
    this.#typing = true;
    sessionStorage.setItem(DRAFT, JSON.stringify({ work: workspace.work.id, name: this.name, text: this.input.value }));
  }

  #read() {
    const {
      input,
      column: { kind },
    } = this;
    if (kind.isFlag) return input.checked;
    if (kind.choices) return JSON.parse(input.value) ?? undefined;
    return input.value.trim() ? kind.read(input.value.trim()) : undefined;
  }

  #offer(choices, value = null) {
    if (choices.length > MANY_CHOICES && this.input !== document.activeElement) choices = choices.filter(([each]) => each === value);
    const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, String(value ?? "")]];
    if (this.#choices !== (this.#choices = JSON.stringify(all))) {
      this.input.replaceChildren(...all.map(([each, label]) => option(JSON.stringify(each), label)));
    }
    this.input.value = JSON.stringify(value);
  }
}
