// Reads files, and asks for the choices that one leaves open.

import { button, el, field, form, openDialog, refill, saveFile } from "./dom.js";
import { follow, timeLimit } from "./jobs.js";
import { Refusal, attempt, problemLine } from "./notices.js";
import { ask } from "./server.js";
import { number, plural } from "./words.js";

const MOST_MEGABYTES = 256;

export async function uploadFiles(files) {
  const ids = [];
  for (const file of files) {
    if (file.size > MOST_MEGABYTES * 2 ** 20)
      throw new Refusal(`${file.name} is past the page's limit of ${MOST_MEGABYTES} MB.`);
    const isReadable = await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => false);
    if (!isReadable)
      throw new Refusal(`${file.name} cannot be read. If it is a folder, choose the files in it, or zip it.`);
    ids.push(await ask(`uploads?name=${encodeURIComponent(file.name)}`, file));
  }
  return ids;
}

/** Read the uploads, and `take` the scenario. */
export async function readUploads(uploads, take) {
  const opened = await ask("read", { uploads });
  if (opened.choices) askChoices(uploads, opened.choices, take);
  else if (opened.scenario) await take(opened);
  else offerDisplib(uploads, opened.displib_trains);
}

function lineChoices(lines) {
  const choice = ({ label, detail }, k) =>
    el(
      "label",
      { className: "choice" },
      el("input", { type: "radio", name: "line", value: k, checked: !k }),
      label,
      el("small", {}, detail),
    );
  return lines.length ? el("fieldset", {}, el("legend", {}, "Line"), el("div", {}, lines.map(choice))) : [];
}

function readOptions(values, lines) {
  const text = (name) => values.get(name)?.trim() || undefined;
  const list = (name) =>
    text(name)
      ?.split(",")
      .map((part) => part.trim());
  const options = Object.fromEntries(["date", "day", "route", "encoding"].map((name) => [name, text(name)]));
  const line = lines[values.get("line")];
  if (text("from") || text("to")) options.ends = [text("from") ?? "", text("to") ?? ""];
  else if (!options.route && line) Object.assign(options, { ends: line.ends, route: line.route });
  if (text("column"))
    options.columns = Object.fromEntries(list("column").map((pair) => [...pair.split(/\s*=\s*/), ""]));
  if (text("table")) options.tables = list("table");
  return { ...options, free_stops: values.has("free-stops") || undefined };
}

const MORE = [
  ["from", "From", "Any two stations."],
  ["to", "To"],
  ["route", "Route"],
  ["day", "Timetable or weekday", "In an editor's file or a printed table."],
  ["encoding", "Text encoding", "Such as cp1251."],
  ["column", "Columns", "Such as B=km, C=ignore."],
  ["table", "Tables", "Such as 1, 2."],
];

/** The dialog. Without `first`, it offers every choice, to read a file in another way. */
export function askChoices(uploads, first, take) {
  let lines = [];
  const [date, list, problem] = [el("input", { type: "date", name: "date" }), el("div"), problemLine()];
  const [dateField, message] = [field("Date", date), el("p", { className: "message" })];
  const freely = el(
    "label",
    { className: "check" },
    el("input", { type: "checkbox", name: "free-stops" }),
    "Let trains leave stops early",
  );
  const fields = el(
    "div",
    { className: "fields" },
    MORE.map(([name, label, hint]) => field(label, el("input", { name }), hint)),
  );
  const more = el("details", { open: !first }, el("summary", {}, "More choices"), fields, freely);
  const submit = el("button", { className: "primary" }, "Open");

  const offer = (choices) => {
    if (choices.dates) {
      const [min, max] = choices.dates;
      const today = new Date().toLocaleDateString("sv");
      Object.assign(date, { min, max, value: date.value || (min <= today && today <= max ? today : min) });
      dateField.hidden = false;
    }
    const whole = choices.dates ? [{ label: "The whole network" }] : [];
    if (choices.lines.length) refill(list, lineChoices((lines = [...whole, ...choices.lines])));
    more.open ||= !choices.dates && !choices.lines.length;
  };
  const read = async () => {
    const options = readOptions(new FormData(entries), lines);
    Object.assign(submit, { disabled: true, textContent: "Reading…" });
    const opened = await ask("read", { uploads, options }).finally(() =>
      Object.assign(submit, { disabled: false, textContent: "Open" }),
    );
    if (opened.choices) {
      offer(opened.choices);
      throw new Refusal(opened.choices.message);
    }
    dialog.close();
    await take(opened);
  };
  const entries = form(() => attempt(read, problem), message, dateField, list, more, problem, el("footer", {}, submit));
  dateField.hidden = Boolean(first);
  if (first) offer(first);
  message.textContent = first?.message ?? "";
  const dialog = openDialog("Choose what to read", entries);
}

/** A DISPLIB problem has no stations or clock times to draw, but it can be solved. */
function offerDisplib(uploads, trains) {
  let job = null;
  const [news, problem] = [el("p", { role: "status" }), problemLine()];
  const stop = () => job && attempt(() => ask(`jobs/${job}/stop`, {}));
  const hear = ({ trace }) => {
    if (trace.length)
      news.textContent = `Best cost ${number(trace.at(-1)[1])}; none can beat ${number(trace.at(-1)[2])}.`;
  };
  const solve = async () => {
    job = await ask("solve-displib", { uploads, time_limit: timeLimit() });
    start.textContent = "Stop";
    const { file } = await follow(job, hear).finally(() => ([job, start.textContent] = [null, "Solve and download"]));
    saveFile("solution.json", file);
    news.append(" Saved solution.json.");
  };
  const start = button("Solve and download", () => (job ? stop() : attempt(solve, problem)), { className: "primary" });
  const about = el(
    "p",
    {},
    `It has ${plural(trains, "train")}, but no stations or clock times, so it cannot be drawn or edited.`,
  );
  openDialog("A DISPLIB problem", about, news, problem, el("footer", {}, start)).addEventListener("close", stop);
}
