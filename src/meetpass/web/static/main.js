// Starts the page, and wires its top bar.

import "./chart.js"; // first, so that the graph is up to date when the others hear of a view
import "./events.js";
import "./status.js";
import "./studies.js";
import "./train_card.js";
import { find } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { attempt } from "./notices.js";
import { startPage } from "./opening.js";
import { ask } from "./server.js";
import { sentence } from "./words.js";
import { workspace } from "./workspace.js";

const TRAVELS = { "#undo": -1, "#redo": 1 };

function showBar() {
  const { work, view } = workspace;
  document.title = view ? `${view.title} – meetpass` : "meetpass";
  find("#title").textContent = view?.title ?? "";
  for (const [selector, direction] of Object.entries(TRAVELS)) {
    const step = work && workspace.neighbour(direction);
    Object.assign(find(selector), {
      disabled: !step,
      title: step ? sentence(`${selector.slice(1)}: ${step.label}`) : "",
    });
  }
  for (const each of document.querySelectorAll(".when-idle")) each.disabled = workspace.busy;
}

function pressShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || !workspace.work || find("dialog")) return;
  const key = event.key.toLowerCase();
  const isTyping = sessionStorage.getItem("draft") && event.target.matches("input");
  const selector = { z: event.shiftKey ? "#redo" : "#undo", y: "#redo", enter: "#solve", s: "#download" }[key];
  if (!selector || (isTyping && selector in TRAVELS)) return;
  event.preventDefault();
  if (isTyping) event.target.blur();
  find(selector).click();
}

await attempt(async () => {
  const start = await ask("start");
  const download = async () => {
    const scenario = await workspace.sound();
    offerDownloads(start.formats, workspace.view?.title ?? "Timetable", {
      scenario,
      earlier: workspace.step.earlier,
      original: workspace.work.original,
      corridor: workspace.line?.corridor,
    }, workspace.line?.label);
  };
  find("#download").onclick = () => attempt(download);
  for (const [selector, direction] of Object.entries(TRAVELS))
    find(selector).onclick = () => workspace.travel(direction);
  addEventListener("keydown", pressShortcut);
  workspace.on("open edit view busy", showBar);
  await startPage(start);
});
document.body.dataset.ready = "";
