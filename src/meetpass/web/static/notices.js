// Short messages at the foot of the page.

import { button, el, find } from "./dom.js";
import { sentence } from "./words.js";

/** Something that the user can mend, as opposed to a fault of the page. */
export class Refusal extends Error {}

let timer;

export const clearNotice = () => find("#notice").replaceChildren();

/** News goes away by itself. A problem stays until it is closed or the next edit is made. */
export function notify(text, isProblem = false) {
  const close = button("✕", clearNotice, { className: "icon", ariaLabel: "Dismiss" });
  find("#notice").replaceChildren(
    el("div", { className: isProblem ? "problem" : "" }, el("p", {}, sentence(text)), close),
  );
  clearTimeout(timer);
  if (!isProblem) timer = setTimeout(clearNotice, 4000 + 40 * text.length);
}

/** Run `action`, and show a refusal in `place`, or else as a notice. */
export async function attempt(action, place) {
  if (place) place.textContent = "";
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (place?.isConnected) place.textContent = sentence(error.message);
    else notify(error.message, true);
  }
}

export const problemLine = () => el("p", { className: "problem-line", role: "alert" });
