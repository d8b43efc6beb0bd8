// The strip that shows a running job: its best value, its bound, and how they have closed in.

import { freshContext, strokeRuns } from "../graph/helpers.js";
import { el, find, refill } from "./dom.js";
import { formatValue } from "./words.js";

const [BEST, BOUND] = ["#0b67b2", "#b25e00"];

export function showProgress({ title, objective, limit }, { seconds, trace, solves }) {
  const [, value, bound] = trace.at(-1) ?? [];
  const figure = (className, label, amount) =>
    el("span", { className }, `${label} `, el("b", {}, formatValue(objective, amount)));
  refill(
    find("#progress-text"),
    el("strong", { className: "badge working" }, title),
    el("span", { className: "clock" }, `${Math.floor(seconds)} s`),
    solves && el("span", {}, `${solves[0]} of ${solves[1]} solves`),
    trace.length > 0 && [figure("best", "Best so far", value), figure("bound", "None can beat", bound)],
  );
  find("#progress progress").value = solves?.[1] ? solves[0] / solves[1] : limit ? Math.min(1, seconds / limit) : 0;
  paintTrace(find("#progress canvas"), trace, seconds);
}

function paintTrace(canvas, trace, seconds) {
  const context = freshContext(canvas);
  if (!trace.length) return;
  const [, value] = trace.at(-1);
  const low = trace[0][2];
  // The first timetable can be so poor that the rest would look flat beside it.
  const high = Math.min(trace[0][1], value + 2 * (value - low));
  const x = (time) => 2 + ((canvas.clientWidth - 4) * time) / seconds;
  const y = (amount) => 2 + (canvas.clientHeight - 4) * Math.max(0, (high - amount) / (high - low || 1));
  const steps = (k) =>
    trace.flatMap((point, n) => [point[0], trace[n + 1]?.[0] ?? seconds].map((time) => [x(time), y(point[k])]));
  strokeRuns(context, [steps(2)], BOUND, 1.5, [3, 3]);
  strokeRuns(context, [steps(1)], BEST, 2);
}
