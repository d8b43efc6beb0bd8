// The times as a printed timetable has them: a column for each train, and a row for each station.

import { formatClock } from "../graph/helpers.js";
import { pickTrain } from "./chart.js";
import { button, el, option, refill } from "./dom.js";
import { Pager } from "./pager.js";
import { workspace } from "./workspace.js";

const HELP = "Two times are arrival and departure. A time in italics is a pass; a shaded one has a wait.";

export class Timetable {
  #grid = el("table", { className: "times" });
  #pager = new Pager(12, () => this.refresh());
  #towards = el("select", { ariaLabel: "Direction", onchange: () => this.refresh() }, option(1), option(-1));
  element = el(
    "div",
    {},
    el("div", { className: "tools" }, this.#towards, el("p", { className: "help" }, HELP), this.#pager.element),
    el("div", { className: "scroller" }, this.#grid),
  );

  refresh() {
    if (!workspace.view) return this.#grid.replaceChildren();
    const { stations, trains, groups } = workspace.view.graph;
    const direction = Number(this.#towards.value);
    [stations.at(-1), stations[0]].forEach(({ name }, k) => (this.#towards.options[k].textContent = `Towards ${name}`));
    const going = trains.filter(({ calls, copy }) => !copy && calls[1][0] - calls[0][0] === direction);
    const shown = this.#pager.cut(going.sort((a, b) => a.calls[0][2] - b.calls[0][2]));
    const head = ({ id, group, wished }) => {
      const cell = el(
        "th",
        { scope: "col" },
        button(id, () => pickTrain(id), { className: "link", name: id }),
        wished && el("small", {}, "as wished"),
      );
      cell.style.borderBottomColor = groups[group].colour;
      return cell;
    };
    const rows = stations.map(({ name }, station) =>
      el(
        "tr",
        {},
        el("th", { scope: "row" }, name),
        shown.map((train) => timeCell(train, station)),
      ),
    );
    const heads = el("tr", {}, el("th", { scope: "col" }, "Station"), shown.map(head));
    refill(this.#grid, el("thead", {}, heads), el("tbody", {}, direction > 0 ? rows : rows.reverse()));
  }
}

function timeCell({ calls, waits, estimated }, station) {
  const call = calls[Math.abs(station - calls[0][0])];
  if (call?.[0] !== station) return el("td");
  const [, comes, goes] = call;
  const wait = waits.find((each) => each.station === station);
  const passes = comes === goes && call !== calls[0] && call !== calls.at(-1);
  const sign = estimated?.includes(calls.indexOf(call)) ? "~" : "";
  const text = [...new Set([comes, goes])].map((time) => sign + formatClock(time)).join("\n");
  return el("td", { className: wait ? "wait" : passes ? "pass" : "", title: wait?.text ?? "" }, text);
}
