// Wires the report's controls, lists and tables to its graph.

import { TrainGraph } from "./graph.js";
import { wireNetwork } from "./network_report.js";

const find = (selector) => document.querySelector(selector);
const findAll = (selector, within = document) => [...within.querySelectorAll(selector)];
let data = JSON.parse(find("#data").textContent);
const trainsOf = (button) => button.dataset.trains.split(" ").filter(Boolean).map((number) => data.trains[number]);

function markCurrent(button) {
  find("[aria-current]")?.removeAttribute("aria-current");
  button?.setAttribute("aria-current", "true");
}

function applyTools() {
  graph.setOptions({
    hidden: findAll("#classes input:not(:checked)").map((box) => Number(box.value)),
    spacing: find("#spacing").value,
    earlier: find("#underlay input").checked,
  });
}

/** Leave out of the lists and tables whatever concerns only hidden classes. */
function filterTables() {
  const isHidden = (button) => button.dataset.trains !== "" && trainsOf(button).every(({ group }) => graph.options.hidden.includes(group));
  for (const button of findAll("aside button")) button.parentElement.hidden = isHidden(button);
  for (const table of findAll("#timetable table")) {
    const columns = findAll("thead button", table).map(isHidden);
    for (const row of table.rows) columns.forEach((hidden, k) => (row.cells[k + 1].hidden = hidden));
    table.parentElement.hidden = columns.every(Boolean);
  }
}

function goToButton({ target }) {
  const button = target.closest("button[data-trains]");
  if (!button) return;
  const ids = trainsOf(button).map(({ id }) => id);
  const { time, place } = button.dataset;
  if (time) graph.goTo(Number(time), Number(place), ids);
  else graph.showTrain(ids[0], graph.data.trains[button.dataset.trains]);
  markCurrent(button);
  const y = find("#graph").getBoundingClientRect().top + graph.frame.y(Number(place ?? 0));
  if (y < 0 || y > innerHeight) scrollBy(0, y - innerHeight / (time ? 2 : 4));
}

function fitTools() {
  find("#underlay").hidden = !data.earlier.length;
  find("#key .wait").hidden = !data.trains.some(({ waits }) => waits.length);
  find("#key .conflict").hidden = !data.conflicts.length;
  for (const key of ["joins", "leaves", "estimated"]) find(`#key .${key}`).hidden = !data.trains.some((train) => train[key]);
  find("#key .double").hidden = !data.sections.some(({ double }) => double);
  find("#key .closed").hidden = !data.sections.some(({ closed, oneTrack }) => closed.length + oneTrack.length);
  const spacing = find("#spacing");
  if (spacing.disabled !== (spacing.disabled = !data.spacings.distance)) spacing.value = spacing.disabled ? "time" : "distance";
}

find("#tools").hidden = find("#key").hidden = false;
fitTools();

const graph = new TrainGraph(find("#graph"), data, { onSelect: () => markCurrent(null) });
find("#graph").graph = graph; // for scripts that drive the page
applyTools();
wireNetwork((line) => {
  graph.setLine((data = line));
  fitTools();
  applyTools();
});

find("#tools").addEventListener("change", ({ target }) => {
  applyTools();
  if (target.closest("#classes")) filterTables();
});
find("#zoom-in").addEventListener("click", () => graph.zoom(1.5));
find("#zoom-out").addEventListener("click", () => graph.zoom(1 / 1.5));
find("#fit").addEventListener("click", () => graph.fit());
find("main").addEventListener("click", goToButton);
new ResizeObserver(() => find("aside").style.setProperty("--room", `${find("#chart").offsetHeight}px`)).observe(find("#chart"));
