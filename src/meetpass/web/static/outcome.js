// What a finished job gives: a new timetable, or an answer to read.

import { button, el, openDialog, saveFile } from "./dom.js";
import { workspace } from "./workspace.js";

function adopt({ label }, scenario) {
  const before = workspace.scenario;
  return workspace.replace(label, scenario, { earlier: before.trains.some(({ times }) => times) ? before : null });
}

/** A job that makes an `offer` changes the scenario only when that is taken. */
export async function showOutcome(job, { lines, scenario, chart }) {
  await (scenario && !job.offer ? adopt(job, scenario) : workspace.review());
  if (!lines.length) return;
  const [headline, ...details] = lines;
  const take = () => {
    dialog.close();
    adopt(job, scenario);
  };
  const dialog = openDialog(
    job.heading,
    el("p", { className: "headline", tabIndex: -1, autofocus: true }, headline),
    el("ul", { className: "notes" }, details.map((line) => el("li", {}, line))),
    chart && el("img", { src: `data:image/svg+xml,${encodeURIComponent(chart)}`, alt: `Chart: ${headline}` }),
    el(
      "footer",
      {},
      chart && button("Save the chart", () => saveFile(`${job.heading}.svg`, chart)),
      !chart && button("Save as text", () => saveFile(`${job.heading}.txt`, `${lines.join("\n")}\n`)),
      job.offer && scenario && button(job.offer, take),
      button("Done", () => dialog.close(), { className: "primary" }),
    ),
  );
}
