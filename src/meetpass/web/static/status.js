// The strip above the graph, which says how the plan stands and what to do next.

import { chart } from "./chart.js";
import { button, el, find, openDialog, refill } from "./dom.js";
import { askChoices } from "./importing.js";
import { beginWork } from "./opening.js";
import { revealFault } from "./tabs.js";
import { OBJECTIVES, formatValue, plural, sentence } from "./words.js";
import { workspace } from "./workspace.js";

const badge = (kind, text) =>
  el("strong", { className: `badge ${kind}` }, `${{ good: "✓", bad: "◆", open: "○" }[kind]} ${text}`);

function describeQuality({ value, bound, status }) {
  const { objective, classes = {}, trains } = workspace.scenario;
  const weighs =
    [...Object.values(classes), ...trains].some(({ weight = 1 }) => weight !== 1) && !/^ma/.test(objective);
  const amount = el("b", {}, formatValue(objective, value));
  let verdict = "";
  if (status === "optimal") verdict = ", proved optimal";
  else if (bound) verdict = `; no timetable can beat ${formatValue(objective, bound)}`;
  else if (bound === 0) verdict = ", not proved optimal";
  return el("span", {}, `${OBJECTIVES[objective]}${weighs ? " (weighted)" : ""} `, amount, verdict);
}

function describe() {
  const { view, faults, scenario } = workspace;
  if (faults.length) {
    const [first] = faults;
    const show = (first.cause || first.table) && button("Show", () => revealFault(first), { name: "show" });
    return [badge("bad", `${faults.length} to mend`), el("span", {}, sentence(first.message)), show];
  }
  if (!view) return [];
  if (!scenario.trains.length) return [badge("open", "No trains"), el("span", {}, "Add some in the table below.")];
  const { wished } = view;
  const drawn = wished ? `${plural(wished, "train")} drawn as wished, not yet planned. ` : "";
  if (view.conflicts.length) {
    const pinned = new Set(scenario.trains.filter(({ fixed }) => fixed).map(({ id }) => id));
    const isStuck = view.conflicts.every(({ trains }) => trains.every((id) => pinned.has(id)));
    const advice = isStuck
      ? "Only pinned trains are involved. Move or unpin one."
      : `Press Solve to resolve ${view.conflicts.length > 1 ? "the conflicts" : "the conflict"}.`;
    return [badge("bad", plural(view.conflicts.length, "conflict")), el("span", {}, drawn + advice)];
  }
  if (wished) return [badge("open", "No conflicts"), el("span", {}, `${drawn}Press Solve to give them times.`)];
  return [badge("good", "No conflicts"), describeQuality(view.quality)];
}

function showNotes() {
  const { notes, uploads } = workspace.work;
  const readAgain = () => {
    dialog.close();
    askChoices(uploads, null, (opened) => beginWork(opened, { uploads }));
  };
  const list = el(
    "ul",
    { className: "notes" },
    notes.map((note) => el("li", {}, sentence(note))),
  );
  const dialog = openDialog("How the file was read", list, el("footer", {}, button("Read it another way…", readAgain)));
}

function show() {
  const { notes } = workspace.work;
  find("#status").hidden = workspace.busy;
  const reading = notes.length > 0 && button("Notes on the file", showNotes, { className: "link last", name: "notes" });
  refill(find("#status"), describe(), reading);
}

workspace.on("view busy", show);
workspace.on("open", () => find("#status").replaceChildren());
chart.addEventListener("drag", ({ detail }) => {
  if (!detail) return show();
  const [first] = detail.conflicts;
  refill(
    find("#status"),
    badge(first ? "bad" : "good", detail.text),
    el("span", { className: "one-line" }, first?.text),
  );
});
