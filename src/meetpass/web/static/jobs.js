// Starts a solve or a study, watches it, and takes its outcome. A reload picks it up again.

import { find } from "./dom.js";
import { Refusal, attempt } from "./notices.js";
import { showOutcome } from "./outcome.js";
import { showProgress } from "./progress.js";
import { ask } from "./server.js";
import { workspace } from "./workspace.js";

let isStarting = false;

export const timeLimit = () => Number(find("#time-limit").value);

/** Ask after a job until it ends, and return its outcome. `hear` returns false to give up. */
export async function follow(id, hear) {
  for (let shown = 0, corridor; ;) {
    if (corridor !== (corridor = workspace.work?.corridor ?? "")) shown = 0;
    const state = await ask(`jobs/${id}?${new URLSearchParams({ shown, corridor })}`);
    if (hear(state) === false) return null;
    if (state.failure) throw new Refusal(state.failure);
    if (!state.running) return state.outcome;
    ({ shown } = state);
  }
}

/** `job` has a `title` to show meanwhile, and a `label` for the edit that it makes. */
export async function startJob(path, details, job) {
  if (isStarting || workspace.busy) return;
  isStarting = true;
  try {
    const scenario = await workspace.sound();
    const id = await ask(path, { scenario, time_limit: timeLimit(), ...details });
    workspace.setJob({ id, objective: scenario.objective, limit: timeLimit(), ...job });
  } finally {
    isStarting = false;
  }
  await watchJob();
}

export async function watchJob() {
  const { work } = workspace;
  const { job } = work;
  const hear = (state) => {
    if (workspace.work !== work) return false;
    showProgress(job, state);
    if (state.view) workspace.preview(state.view);
  };
  hear({ seconds: 0, trace: [] });
  let outcome;
  try {
    outcome = await follow(job.id, hear);
  } finally {
    if (workspace.work === work) await finish(job, outcome);
  }
}

async function finish(job, outcome) {
  const { work } = workspace;
  work.job = null; // the page hears of it only once the outcome is on show
  await (outcome ? showOutcome(job, outcome) : workspace.review());
  if (workspace.work === work) workspace.setJob(work.job);
}

function showBusy() {
  const { busy } = workspace;
  find("#progress").hidden = !busy;
  Object.assign(find("#solve"), { textContent: busy ? "Stop" : "Solve", className: busy ? "primary stop" : "primary" });
}

function pressSolve() {
  // A Stop that comes as the job ends must not start another.
  if (find("#progress").hidden) return startJob("solve", {}, { title: "Solving", label: "solve" });
  const { job } = workspace.work;
  if (!job) return;
  job.title = "Stopping";
  return ask(`jobs/${job.id}/stop`, {});
}

find("#solve").onclick = () => attempt(pressSolve);
workspace.on("open busy", showBusy);
