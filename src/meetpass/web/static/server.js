// Questions to the server, which /openapi.json describes.

import { Refusal } from "./notices.js";

const GONE = "meetpass is not running. Start it again and reload this page: your edits are kept.";

/** GET, or with a `body`, POST: a file as it is, anything else as JSON. */
export async function ask(path, body) {
  const isFile = body instanceof Blob;
  const headers = { "X-Errors": "inline", "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const sending = body ? { method: "POST", body: isFile ? body : JSON.stringify(body) } : {};
  const answer = await fetch(`/api/${path}`, { headers, ...sending })
    .then((response) => response.json())
    .catch(() => ({ error: GONE }));
  if (answer.error) throw new Refusal(answer.error);
  return answer;
}

/** A function that runs `action` one call at a time, skipping to the latest arguments. */
export function latestOnly(action) {
  let [waiting, running] = [null, null];
  const drain = async () => {
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await action(...next);
      }
    } finally {
      running = null;
    }
  };
  return (...values) => {
    waiting = values;
    return (running ??= drain());
  };
}
