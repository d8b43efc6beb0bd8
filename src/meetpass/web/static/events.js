// The lists of conflicts, meets and waits. Each entry goes to its place on the graph.

import { formatClock } from "../graph/helpers.js";
import { goToEvent } from "./chart.js";
import { button, el, find, refill } from "./dom.js";
import { Pager } from "./pager.js";
import { number } from "./words.js";
import { workspace } from "./workspace.js";

const TITLES = { conflicts: "Conflicts", meets: "Meets", waits: "Waits" };

const pager = new Pager(100, show);
let chosen = null;

function entry(event, k) {
  const time = el("time", {}, formatClock(Math.floor(event.time / 60) * 60));
  return el(
    "li",
    {},
    button([time, el("span", {}, event.text)], () => goToEvent(event), { name: `event ${k}` }),
  );
}

function show() {
  const { view } = workspace;
  if (!view) return find("#events").replaceChildren();
  const current = chosen ?? Object.keys(TITLES).find((name) => view[name].length) ?? "conflicts";
  const switches = Object.entries(TITLES).map(([name, title]) => {
    const choose = () => {
      chosen = name;
      pager.turnTo(0);
      show();
    };
    const count = el(
      "b",
      { className: name === "conflicts" && view[name].length ? "alarm" : "" },
      number(view[name].length),
    );
    return button([title, " ", count], choose, { name, ariaPressed: name === current });
  });
  const entries = pager.cut(view[current]).map(entry);
  const list = el("ol", {}, entries.length ? entries : el("li", { className: "help" }, "None."));
  refill(find("#events"), el("div", { className: "switches" }, switches), list, pager.element);
}

workspace.on("open", () => {
  chosen = null;
  show();
});
workspace.on("view", show);
