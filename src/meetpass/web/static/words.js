// Numbers, times and messages as the page shows them.

import { formatClock } from "../graph/helpers.js";

export const OBJECTIVES = {
  delay: "Total delay",
  makespan: "Last arrival",
  "max-lateness": "Greatest lateness",
  tardiness: "Total lateness",
  "late-trains": "Late trains",
};

export const number = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: 2 });

export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export const sentence = (text) => (/^[a-z]+[ ,:]/.test(text) ? text[0].toUpperCase() + text.slice(1) : text);

export function formatValue(objective, value) {
  if (objective === "makespan") return formatClock(Math.round(value * 60));
  return objective === "late-trains" || !objective ? number(value) : `${number(value)} min`;
}

/** Seconds from a duration as a file holds it, or NaN. */
export function readDuration(value) {
  if (Number.isFinite(Number(value))) return Math.round(value * 60);
  const parts = /^(?:([\d.]+) ?h)? ?(?:([\d.]+) ?m(?:in)?)? ?(?:([\d.]+) ?s(?:ec)?)?$/i.exec(value);
  return parts ? Math.round((parts[1] ?? 0) * 3600 + (parts[2] ?? 0) * 60 + Number(parts[3] ?? 0)) : NaN;
}

export function spellDuration(seconds) {
  if (seconds % 30 === 0) return seconds / 60;
  return `${seconds >= 60 ? `${Math.floor(seconds / 60)}m` : ""}${seconds % 60}s`;
}

export function readClock(text) {
  const [hours, minutes, seconds = 0] = String(text).split(":").map(Number);
  return hours * 3600 + minutes * 60 + seconds;
}

/** "605", "6.05" and "6:05" all mean "06:05". Other text is left for the server to judge. */
export function tidyClock(text) {
  const parts = /^(\d{1,3})[:.]?([0-5]\d)(:[0-5]\d)?$/.exec(text.trim());
  return parts ? `${parts[1].padStart(2, "0")}:${parts[2]}${parts[3] ?? ""}` : text.trim();
}
