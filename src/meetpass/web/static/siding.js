// The two-station page: five sliders, and the optimal blocks on the graph.

import { TrainGraph } from "../graph/graph.js";
import { el, find, refill } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { attempt } from "./notices.js";
import { ask, latestOnly } from "./server.js";

const SLIDERS = [
  { name: "p1", sign: "p₁", about: "minutes from station 1 to the siding", min: 0.5, max: 30, step: 0.5, value: 10 },
  { name: "p2", sign: "p₂", about: "minutes from station 2 to the siding", min: 0.5, max: 30, step: 0.5, value: 7 },
  { name: "tau", sign: "τ", about: "the safety interval, in minutes", min: 0.5, max: 30, step: 0.5, value: 2 },
  { name: "n1", sign: "n₁", about: "trains at station 1", min: 0, max: 30, step: 1, value: 5 },
  { name: "n2", sign: "n₂", about: "trains at station 2", min: 0, max: 30, step: 1, value: 4 },
];

const inputs = {};
let [graph, answer] = [null, null];

function slider({ name, sign, about, value, ...range }) {
  const input = (inputs[name] = el("input", { type: "range", name, ...range, oninput: update }));
  input.value = new URLSearchParams(location.hash.slice(1)).get(name) ?? value;
  return el(
    "label",
    { className: "slider" },
    el("b", {}, sign),
    el("span", { className: "figure" }),
    input,
    el("small", {}, about),
  );
}

const solve = latestOnly(async (query) => {
  answer = await ask(`siding?${query}`);
  const { blocks, cmax, ties, graph: data } = answer;
  refill(
    find("#status"),
    el("strong", { className: "badge good" }, `Cmax = ${cmax} min`),
    el("span", {}, "Optimal blocks ", el("b", {}, blocks.join(" ") || "none")),
    ties.length > 0 && el("span", { className: "help" }, `Ties with ${ties.join(" or ")}`),
  );
  if (graph) graph.setData(data);
  else find("#graph").graph = graph = new TrainGraph(find("#graph"), data);
  graph.fit();
});

function update() {
  inputs.tau.value = Math.min(inputs.tau.value, inputs.p1.value, inputs.p2.value);
  for (const input of Object.values(inputs)) input.previousSibling.textContent = input.value;
  return attempt(() => solve(query()));
}

const query = () => new URLSearchParams(Object.values(inputs).map(({ name, value }) => [name, value]));

find("#sliders").append(...SLIDERS.map(slider));
find("#sliders").onchange = () => history.replaceState(null, "", `#${query()}`);
find("#download").onclick = () =>
  attempt(async () => offerDownloads((await ask("start")).formats, "Two stations", { scenario: answer.scenario }));
await update();
document.body.dataset.ready = "";
