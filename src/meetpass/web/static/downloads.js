// The dialog that saves a scenario in any format.

import { button, el, openDialog, refill, saveFile } from "./dom.js";
import { attempt, problemLine } from "./notices.js";
import { ask } from "./server.js";
import { sentence } from "./words.js";

// A format that is not named here comes last, under its own description.
const GROUPS = {
  "To read and print": {
    html: ["Report", "a live graph in one file, to send by mail"],
    pdf: ["Working graph, A4", "with the minute at each call"],
    a3: ["Working graph, A3", "with more room"],
    drivers: ["Drivers' sheets", "each train's times and meets"],
    stations: ["Station sheets", "every train at each station"],
    svg: ["Drawing", "the graph, at any size"],
    png: ["Picture, A4", "the working graph"],
    a3png: ["Picture, A3", "the working graph"],
  },
  "To keep and open again": {
    xlsx: ["Workbook", "for Excel or LibreOffice"],
    toml: ["Scenario", "to edit as text"],
    json: ["Scenario", "for programs"],
    tables: ["Tables", "the workbook's sheets as CSV"],
  },
  "For other programs": {
    csv: ["Times", "a row for each train and station"],
    gtfs: ["GTFS feed", "for journey planners"],
  },
};
const SUFFIXES = {
  a3: " A3",
  a3png: " A3",
  drivers: " drivers",
  stations: " stations",
  tables: " tables",
  gtfs: " GTFS",
};

/** `question` has the `scenario`, and may have the `earlier` one and the `original` file, and the `corridor` of a `line`. */
export function offerDownloads(formats, title, question, line) {
  const only = el("input", { type: "checkbox", name: "only", checked: true });
  const [problem, news] = [problemLine(), el("ul", { className: "notes", role: "status" })];
  const tell = (...lines) =>
    refill(
      news,
      lines.map((line) => el("li", {}, sentence(line))),
    );
  const download = async ({ name, extension }) => {
    const corridor = only.checked && name in GROUPS["To read and print"] ? question.corridor : undefined;
    const file = `${(corridor && name !== "html" ? line : title)
      .replace(/[\\/:*?"<>|\p{Cc}]+/gu, " ")
      .trim()
      .slice(0, 80)}${SUFFIXES[name] ?? ""}${extension}`;
    tell(`Writing ${file}…`);
    const { content, notes } = await ask("write", { ...question, corridor, to: name }).finally(tell);
    const text = atob(content);
    saveFile(
      file,
      new Uint8Array(text.length).map((_, k) => text.charCodeAt(k)),
    );
    tell(`Saved ${file}.`, ...notes);
  };
  const entry = (format, [label, about]) =>
    button(
      [el("b", {}, label), el("code", {}, format.extension), el("small", {}, about)],
      () => attempt(() => download(format), problem),
      { name: format.name },
    );

  const isListed = ({ name }) => Object.values(GROUPS).some((group) => name in group);
  const fits = ({ needs_original, name }) => !needs_original || question.original?.format === name;
  const others = formats
    .filter((format) => !isListed(format) && fits(format))
    .map((format) =>
      entry(format, [
        sentence(format.description.replace(/^an? /, "")),
        format.needs_original ? "your file, with the new times" : "",
      ]),
    );
  const groups = Object.entries(GROUPS).flatMap(([heading, group], k, all) => {
    const entries = Object.keys(group).flatMap((name) =>
      formats.filter((format) => format.name === name).map((format) => entry(format, group[name])),
    );
    return [el("h3", {}, heading), el("div", { className: "cards" }, entries, ...(k === all.length - 1 ? others : []))];
  });
  const choice = line && el("label", { className: "check" }, only, `Graphs and sheets of ${line} only`);
  openDialog("Download", choice, groups, el("div", { className: "news" }, news, problem)).classList.add("wide");
}
