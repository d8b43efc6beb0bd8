// What a finished job gives: a new timetable, an answer to read, or scenarios to choose from.

import { compareWithEarlier, pickTrain } from "./chart.js";
import { button, el, openDialog, saveFile } from "./dom.js";
import { sentence } from "./words.js";
import { workspace } from "./workspace.js";

async function adopt({ label, compares, picksLast }, scenario) {
  const before = workspace.scenario;
  await workspace.replace(label, scenario, { earlier: before.trains.some(({ times }) => times) ? before : null });
  if (!workspace.view) return;
  pickTrain(picksLast ? scenario.trains.at(-1).id : null);
  if (compares) compareWithEarlier();
}

export async function showOutcome(job, { lines, scenario, offers, chart }) {
  await (scenario ? adopt(job, scenario) : workspace.review());
  if (!lines.length) return;
  const [headline, ...details] = lines;
  const offer = ({ title, detail, scenario: offered }) => {
    const take = () => {
      dialog.close();
      adopt(job, offered);
    };
    return el("li", {}, el("p", {}, el("b", {}, sentence(title)), el("small", {}, detail)), button(job.offer, take));
  };
  const line = (text) =>
    el("li", {}, text.includes("\t") ? text.split("\t").map((part, k) => el(k ? "span" : "time", {}, part)) : text);
  const dialog = openDialog(
    job.heading,
    el("p", { className: "headline", tabIndex: -1, autofocus: true }, headline),
    el("ul", { className: "notes" }, details.map(line)),
    el("ul", { className: "offers" }, offers.map(offer)),
    chart && el("img", { src: `data:image/svg+xml,${encodeURIComponent(chart)}`, alt: `Chart: ${headline}` }),
    el(
      "footer",
      {},
      chart && button("Save the chart", () => saveFile(`${job.heading}.svg`, chart)),
      scenario && button("Save as text", () => saveFile(`${job.heading}.txt`, `${lines.join("\n")}\n`)),
      button("Done", () => dialog.close(), { className: "primary" }),
    ),
  );
}
