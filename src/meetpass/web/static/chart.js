// The train graph with its controls. Dragging a train shows its conflicts, and dropping it edits.

import { TrainGraph } from "../graph/graph.js";
import { el, find, refill } from "./dom.js";
import { NetworkBar } from "./network_bar.js";
import { attempt, notify } from "./notices.js";
import { ask, latestOnly } from "./server.js";
import { plural } from "./words.js";
import { workspace } from "./workspace.js";

/** Events: "select", and "drag" with the `text` to show and the train's `conflicts`, or null when it ends. */
export const chart = new EventTarget();

let graph = null;
let hidden = new Set(); // names of groups
let line = null; // the name of the one on show
const bar = new NetworkBar(find("#corridor"), (corridor) => workspace.showCorridor(corridor));

const emit = (name, detail) => chart.dispatchEvent(new CustomEvent(name, { detail }));

export const selectedTrain = () => (graph?.selected.length === 1 ? graph.selected[0] : null);

function bringIntoView() {
  emit("select");
  find("#graph").scrollIntoView({ block: "nearest" });
}

export function pickTrain(id) {
  if (!graph.data.byId.has(id)) {
    graph.select([]);
    return emit("select");
  }
  graph.showTrain(id);
  bringIntoView();
}

export async function goToEvent(event) {
  if (event.line) await workspace.showCorridor(event.line);
  const { time, place, trains } = (event.line && workspace.view.conflicts.find(({ text }) => text === event.text)) || event;
  graph.goTo(
    time,
    place,
    trains.filter((id) => graph.data.byId.has(id)),
  );
  bringIntoView();
}

const describeShift = (seconds) => `${Math.abs(seconds) / 60} min ${seconds < 0 ? "earlier" : "later"}`;

export async function moveTrain(train, seconds) {
  if (workspace.busy) return notify("Stop the solve before you move a train.");
  await workspace.editOnServer(`move train ${train} ${describeShift(seconds)}`, "move", { train, seconds });
}

const tryMove = latestOnly(async (train, seconds) => {
  if (!graph?.dragged || workspace.busy || workspace.faults.length) return;
  const { corridor } = workspace.work;
  const conflicts = await attempt(() => ask("try-move", { scenario: workspace.scenario, train, seconds, corridor }));
  if (!conflicts || graph?.dragged?.id !== train) return;
  graph.setData({ ...workspace.view.graph, conflicts: conflicts.filter((each) => !each.line) });
  const own = conflicts.filter(({ trains }) => trains.includes(train));
  emit("drag", {
    text: `${train} ${describeShift(seconds)}: ${own.length ? plural(own.length, "conflict") : "no conflict"}`,
    conflicts: own,
  });
});

/** The line stays where it was let go until the server's view of it comes. */
async function drop(train, seconds) {
  const later = ([station, comes, goes, track]) => [station, comes + seconds, goes + seconds, track];
  const trains = graph.data.trains.map((each) =>
    each.id === train ? { ...each, calls: each.calls.map(later), waits: [] } : each,
  );
  graph.setData({ ...graph.data, trains });
  graph.select([train]);
  emit("select");
  await moveTrain(train, seconds);
  endDrag();
}

function endDrag() {
  if (!graph || graph.dragged) return;
  graph.setData(workspace.view.graph);
  emit("drag", null);
}

function applyTools() {
  if (!graph) return;
  const { groups } = workspace.view.graph;
  graph.setOptions({
    hidden: [...groups.keys()].filter((k) => hidden.has(groups[k].name)),
    spacing: find("#spacing").value,
    earlier: find("#underlay input").checked,
  });
}

export function compareWithEarlier() {
  find("#underlay input").checked = true;
  applyTools();
}

function classFilter({ name, colour }) {
  const onchange = () => {
    if (!hidden.delete(name)) hidden.add(name);
    applyTools();
  };
  const label = el(
    "label",
    { className: "check" },
    el("input", { type: "checkbox", checked: !hidden.has(name), name, onchange }),
    name,
  );
  label.style.setProperty("--colour", colour);
  return label;
}

function show() {
  find("#chart").classList.toggle("stale", workspace.faults.length > 0);
  if (!workspace.view) return;
  const data = workspace.view.graph;
  bar.show(workspace.view.network);
  if (line !== (line = workspace.line?.name) && graph) {
    graph.setLine(data);
  } else if (graph) {
    const { start, end, whole } = graph.frame;
    const showedAll = end - start >= whole[1] - whole[0] - 1;
    graph.setData(data);
    if (showedAll && data.opening[1] - data.opening[0] >= data.whole[1] - data.whole[0]) graph.fit();
  } else {
    graph = new TrainGraph(find("#graph"), data, {
      onSelect: () => emit("select"),
      onDrag: tryMove,
      onDrop: drop,
      onCancel: endDrag,
    });
    find("#graph").graph = graph; // for scripts that drive the page
  }
  refill(find("#classes"), data.groups.map(classFilter));
  find("#underlay span").textContent = workspace.step.earlier && !workspace.busy ? "Earlier timetable" : "As wished";
  find("#underlay").hidden = !data.earlier.length;
  for (const key of ["joins", "leaves"]) find(`#key .${key}`).hidden = !data.trains.some((train) => train[key]);
  find("#spacing").hidden = !data.spacings.distance;
  applyTools();
}

workspace.on("open", () => {
  graph?.destroy();
  bar.show(null);
  [graph, hidden, find("#underlay input").checked] = [null, new Set(), false];
});
workspace.on("view", show);
for (const control of ["#spacing", "#underlay"]) find(control).addEventListener("change", applyTools);
find("#zoom-in").onclick = () => graph?.zoom(1.5);
find("#zoom-out").onclick = () => graph?.zoom(1 / 1.5);
find("#fit").onclick = () => graph?.fit();
