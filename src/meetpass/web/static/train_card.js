// What can be done with the train that is picked out on the graph.

import { formatClock } from "../graph/helpers.js";
import { chart, moveTrain, pickTrain, selectedTrain } from "./chart.js";
import { button, el, field, find, form, openDialog, refill } from "./dom.js";
import { trainIds } from "./names.js";
import { attempt, problemLine } from "./notices.js";
import { ask } from "./server.js";
import { revealCell } from "./tabs.js";
import { pinTrain, removeTrain } from "./train_tables.js";
import { tidyClock } from "./words.js";
import { workspace } from "./workspace.js";

function askRepeat(row, { id, calls }) {
  const every = el("input", { value: 60, required: true });
  const until = el("input", { value: formatClock(Math.max(22 * 3600, calls[0][2] + 3600)), required: true });
  const problem = problemLine();
  const repeat = async () => {
    const service = structuredClone(await workspace.sound());
    delete service.result;
    service.trains[row].ready ??= formatClock(calls[0][2]);
    service.trains[row].repeat = { every: every.value, until: tidyClock(until.value) };
    await workspace.replace(`repeat train ${id}`, (await ask("repeat", { scenario: service })).scenario);
    dialog.close();
  };
  const fields = el(
    "div",
    { className: "fields" },
    field("Every, min", every),
    field("Until", until, "When the last one is ready."),
  );
  const submit = el("footer", {}, el("button", { className: "primary" }, "Repeat"));
  const dialog = openDialog(
    `Repeat train ${id}`,
    form(() => attempt(repeat, problem), fields, problem, submit),
  );
}

function describe(train, row) {
  const { id, calls, pinned, wished } = train;
  const { stations, groups } = workspace.view.graph;
  const [first, last] = [calls[0], calls.at(-1)];
  const action = (name, label, act, more) =>
    button(label, () => attempt(act), { name, disabled: workspace.busy, ...more });
  const nudge = (minutes) =>
    action(`move ${minutes}`, `${minutes < 0 ? "−" : "+"}${Math.abs(minutes)}`, () => moveTrain(id, minutes * 60), {
      ariaLabel: `${Math.abs(minutes)} min ${minutes < 0 ? "earlier" : "later"}`,
    });
  const name = el("b", {}, id);
  name.style.color = groups[train.group].colour;
  return [
    el(
      "h2",
      {},
      name,
      el("small", {}, `${groups[train.group].name}${pinned ? ", pinned" : wished ? ", as wished" : ""}`),
    ),
    button("✕", () => pickTrain(null), { className: "icon close", ariaLabel: "Clear the selection" }),
    el(
      "p",
      {},
      train.way ?? `${stations[first[0]].name} ${formatClock(first[2])} → ${stations[last[0]].name} ${formatClock(last[1])}`,
    ),
    el(
      "div",
      { className: "row" },
      action("pin", pinned ? "Unpin" : "Pin", () => pinTrain(id, !pinned), {
        className: "pin",
        title: "A solve keeps a pinned train's times",
      }),
      el("div", { className: "joined", role: "group", ariaLabel: "Move" }, [-5, -1, 1, 5].map(nudge)),
    ),
    el(
      "div",
      { className: "row" },
      action("edit", "Edit", () => revealCell("trains", row, "ready"), { className: "link" }),
      action("repeat", "Repeat…", () => askRepeat(row, train), { className: "link" }),
      action("remove", "Remove", () => workspace.edit(`remove train ${id}`, (scenario) => removeTrain(scenario, row)), {
        className: "link",
      }),
    ),
  ];
}

function show() {
  const id = workspace.view && selectedTrain();
  const row = id ? trainIds(workspace.scenario).indexOf(id) : -1;
  const train = row >= 0 && workspace.view.graph.trains.find((each) => each.id === id);
  find("#train").hidden = !train;
  refill(find("#train"), train ? describe(train, row) : []);
}

chart.addEventListener("select", show);
workspace.on("open view busy", show);
