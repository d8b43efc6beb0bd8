// The scenario being worked on, its history, and the server's view of it.

import { clamp } from "../graph/helpers.js";
import { Refusal, attempt, clearNotice, notify } from "./notices.js";
import { ask, latestOnly } from "./server.js";
import { keepWork } from "./shelf.js";

// Calls of trains at stations, summed over the steps that can be undone.
const CALLS_IN_MEMORY = 500_000;
const CALLS_ON_SHELF = 40_000;

/** Events: "open" other work, "edit" its scenario, a new "view" of it, and "busy" on or off. */
class Workspace extends EventTarget {
  /** `steps` are `{ label, scenario, earlier, cell }`, and `at` is the current one. */
  work = null;
  /** Of the last scenario that had no faults. */
  view = null;
  faults = [];
  #queue = Promise.resolve();
  #waiting = 0;

  get step() {
    return this.work.steps[this.work.at];
  }
  get scenario() {
    return this.step.scenario;
  }
  /** On a network, what the graph shows: its `label`, its `stations`, and the `corridor` that asks for it. */
  get line() {
    const line = this.view?.network?.corridors[this.view.network.chosen];
    return line && { ...line, corridor: line.isLine ? line.name : this.work.corridor };
  }
  get busy() {
    return Boolean(this.work?.job);
  }

  on(names, listener) {
    names.split(" ").forEach((name) => this.addEventListener(name, listener));
  }

  /** Take up work, or with null, put it down. */
  async open(work) {
    Object.assign(this, { work, view: null, faults: [] });
    this.#emit("open");
    if (work) await this.#changed();
  }

  /** Let `change` alter a copy of the scenario. `cell` is where the user typed. */
  edit(label, change, cell) {
    const scenario = structuredClone(this.scenario);
    delete scenario.result;
    change(scenario);
    return this.replace(label, scenario, { cell });
  }

  replace(label, scenario, { earlier = this.step.earlier, cell } = {}) {
    if (this.busy) throw new Refusal("Stop the solve before you edit.");
    const { work } = this;
    clearNotice();
    work.steps = [...work.steps.slice(0, work.at + 1), { label, scenario, earlier, cell }].slice(
      -this.#depth(CALLS_IN_MEMORY),
    );
    Object.assign(work, { at: work.steps.length - 1, edited: Date.now() });
    return this.#changed();
  }

  /** An edit that the server makes. Each waits for the one before, so that none is lost. */
  editOnServer(label, path, details) {
    const edit = async () => {
      const before = this.scenario;
      const { scenario } = await ask(path, { scenario: before, ...details });
      if (this.work && this.scenario === before) await this.replace(label, scenario);
    };
    return this.#track((this.#queue = this.#queue.then(() => attempt(edit))));
  }

  /** The step that undo (-1) would take back, or that redo (1) would make again. */
  neighbour(direction) {
    const { steps, at } = this.work;
    return !this.busy && steps[at + direction] ? steps[Math.max(at, at + direction)] : null;
  }

  travel(direction) {
    const step = this.work && this.neighbour(direction);
    if (!step) return;
    Object.assign(this.work, { at: this.work.at + direction, edited: Date.now() });
    notify(`${direction < 0 ? "Undone" : "Redone"}: ${step.label}.`);
    return this.#changed();
  }

  /** The scenario once every edit is reviewed. It must have no faults. */
  async sound() {
    await this.#queue;
    await this.#reviewing;
    if (this.faults.length) throw new Refusal(`Mend this first: ${this.faults[0].message}`);
    return this.scenario;
  }

  setJob(job) {
    this.work.job = job;
    this.save();
    this.#emit("busy");
  }

  /** Show a timetable that is not the scenario's yet. */
  preview(view) {
    this.view = view;
    this.#emit("view");
  }

  /** Draw a line of the network, or a way as "A..B". */
  showCorridor(corridor) {
    this.work.corridor = corridor;
    return this.#track(Promise.all([this.save(), this.review()]));
  }

  review() {
    return (this.#reviewing = this.#track(this.#review()));
  }

  save() {
    const { work, scenario } = this;
    const depth = this.#depth(CALLS_ON_SHELF);
    const first = Math.max(0, work.at - depth + 1);
    const { name, stations, trains, lines } = scenario;
    const title = name || (lines?.length && "Network") || `${stations[0]?.name} – ${stations.at(-1)?.name}`;
    const steps = work.steps.slice(first, work.at + depth);
    return keepWork({ ...work, steps, at: work.at - first }, { title, trains: trains.length });
  }

  #reviewing;

  #review = latestOnly(() =>
    attempt(async () => {
      if (!this.work) return;
      const { step } = this;
      const { corridor } = this.work;
      const { view, faults } = await ask("review", { scenario: step.scenario, earlier: step.earlier, corridor });
      if (!this.work || step !== this.step) return;
      this.faults = this.#blame(faults, step.cell);
      this.preview(view ?? this.view);
    }),
  );

  /** A fault that names no cell, or another one, is shown too at the edit that brought it on. */
  #blame(faults, cell) {
    return faults.map((fault, k) => {
      const known = this.faults.find(({ message }) => message === fault.message);
      return { ...fault, cause: known ? known.cause : !k && !this.faults.length && cell };
    });
  }

  #depth(budget) {
    const { trains, stations } = this.scenario;
    return clamp(Math.floor(budget / (1 + trains.length * stations.length)), 3, 200);
  }

  #changed() {
    const saving = this.save();
    this.#emit("edit");
    return this.#track(Promise.all([saving, this.review()]));
  }

  async #track(promise) {
    document.body.ariaBusy = ++this.#waiting > 0;
    try {
      await promise;
    } finally {
      document.body.ariaBusy = --this.#waiting > 0;
    }
  }

  #emit(name) {
    this.dispatchEvent(new Event(name));
  }
}

export const workspace = new Workspace();
