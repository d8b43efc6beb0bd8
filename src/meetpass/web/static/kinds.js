// The kinds of cell: how each shows a value, and reads what is typed.
// Text that makes no sense is passed on as it is, for the server to say what is wrong with it.

import { tidyClock } from "./words.js";

function asNumber(text) {
  const plain = text.replace(",", ".");
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : text;
}

const parts = (text, separator) =>
  text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

export const TEXT = { show: String, read: (text) => text, size: "name" };
export const NUMBER = { show: String, read: asNumber, size: "short" };
export const DURATION = NUMBER;
export const CLOCK = { show: String, read: tidyClock, size: "short" };
export const FLAG = { isFlag: true };

export const NAMES = { show: (names) => names.join(", "), read: (text) => parts(text, ","), size: "name" };

export const DURATIONS = {
  show: NAMES.show,
  read: (text) => parts(text, /;|,?\s+|,(?=.*,)/).map(asNumber),
  size: "long",
};

export const INTERVALS = {
  show: (intervals) => intervals.map((pair) => pair.join("–")).join(", "),
  read: (text) => parts(text, /[,;]/).map((pair) => parts(pair, /[-–—]|to/).map(tidyClock)),
  size: "long",
};

/** `choices(scenario)` gives pairs of a value and its label. */
export const choice = (choices) => ({ choices });

/** A button that reads `summary(scenario, row)`, and opens the table `inner(scenario, row)`. */
export const detail = (summary, inner) => ({ summary, inner });
