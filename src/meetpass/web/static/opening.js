// The start page, and every way to open work. The address names the work, so Back and reload find it.

import { button, el, find, refill } from "./dom.js";
import { readUploads, uploadFiles } from "./importing.js";
import { watchJob } from "./jobs.js";
import { attempt, clearNotice, notify } from "./notices.js";
import { ask } from "./server.js";
import { fetchWork, forgetWork, listWorks } from "./shelf.js";
import { restoreDraft } from "./tabs.js";
import { plural, sentence } from "./words.js";
import { workspace } from "./workspace.js";

async function takeUp(work) {
  find("#start").hidden = Boolean(work);
  for (const each of document.querySelectorAll(".with-work")) each.hidden = !work;
  if (work && location.hash !== `#${work.id}`) history.pushState(null, "", `#${work.id}`);
  clearNotice();
  await workspace.open(work ?? null);
  if (!work) return showRecent();
  if (work.job) attempt(watchJob);
  await restoreDraft();
}

/** New work never replaces other work, which stays on the start page. */
export function beginWork(
  { scenario, notes = [], original = null },
  { id = crypto.randomUUID().slice(0, 13), uploads } = {},
) {
  return takeUp({ id, notes, original, uploads, steps: [{ label: "open", scenario }], at: 0, edited: 0, job: null });
}

async function openFiles(files) {
  if (!files.length) return;
  notify(`Reading ${files.length === 1 ? files[0].name : plural(files.length, "file")}…`);
  const uploads = await uploadFiles(files);
  await readUploads(uploads, (opened) => beginWork(opened, { uploads }));
  clearNotice();
}

/** The command line's file, with the edits that were made to it last time, unless it has changed. */
async function openGiven(uploads) {
  const id = [...uploads]
    .sort()
    .reduce((sum, each) => sum ^ BigInt(`0x${each}`), 0n)
    .toString(16);
  const work = await fetchWork(id);
  if (!work) return readUploads(uploads, (opened) => beginWork(opened, { id, uploads }));
  await takeUp(work);
  if (work.at) notify("Here are your edits from last time. The file itself is unchanged.");
}

/** The same work may be open in another tab, whose edits an edit here would otherwise overwrite. */
async function catchUp() {
  const { work } = workspace;
  const kept = work && (await fetchWork(work.id));
  if (kept && work === workspace.work && kept.edited > work.edited) await takeUp(kept);
}

async function showRecent() {
  const entry = ({ id, title, trains, saved }) => {
    const when = new Date(saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    const forget = async () => {
      if (confirm(`Delete “${title}” and its edits from this browser?`)) await forgetWork(id);
      showRecent();
    };
    const link = el(
      "a",
      { href: `#${id}` },
      el("b", {}, title),
      el("small", {}, `${plural(trains, "train")}, ${when}`),
    );
    return el("li", {}, link, button("✕", forget, { className: "icon", ariaLabel: `Delete ${title}` }));
  };
  const works = await listWorks();
  find("#recent").hidden = !works.length;
  refill(find("#recent ul"), works.map(entry));
}

function listenForFiles() {
  const input = find("#file");
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
  const hover = (event, isOver) => {
    if (carriesFiles(event)) event.preventDefault();
    document.body.classList.toggle("dropping", isOver && carriesFiles(event));
  };
  find("#choose").onclick = () => input.click();
  input.onchange = () => attempt(() => openFiles([...input.files])).finally(() => (input.value = ""));
  addEventListener("dragover", (event) => hover(event, true));
  addEventListener("dragleave", (event) => event.relatedTarget || hover(event, false));
  addEventListener("drop", (event) => {
    hover(event, false);
    document.querySelector("dialog")?.close();
    attempt(() => openFiles([...event.dataTransfer.files]));
  });
}

export async function startPage({ examples, uploads }) {
  const followAddress = async () => {
    document.querySelector("dialog")?.close();
    await takeUp(await fetchWork(location.hash.slice(1)));
  };
  const example = ([name, about]) =>
    button([el("b", {}, sentence(`${name} `)), el("small", {}, sentence(about))], () =>
      attempt(async () => beginWork(await ask(`examples/${name}`))),
    );
  refill(find("#examples"), Object.entries(examples).map(example));
  listenForFiles();
  addEventListener("focus", catchUp);
  addEventListener("hashchange", followAddress);
  await followAddress();
  if (uploads.length && !workspace.work && location.hash !== "#start") await openGiven(uploads);
}
