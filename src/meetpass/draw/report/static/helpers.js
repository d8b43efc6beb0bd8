// Small things that every part of the graph uses.

export const DAY = 86400;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");

/** "06:05", with seconds where there are some. Hours go on past 24. */
export function formatClock(seconds) {
  if (seconds < 0) seconds = (seconds % DAY) + DAY; // a clock-face copy from the day before
  const text = `${twoDigits(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;
  return seconds % 60 ? `${text}:${twoDigits(seconds % 60)}` : text;
}

/** An element. Strings among its children stay text. */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** A cleared context that draws in CSS pixels, as sharply as the screen and the browser allow. */
export function freshContext(canvas) {
  const { clientWidth, clientHeight } = canvas;
  const ratio = Math.min(devicePixelRatio, 16000 / Math.max(clientHeight, 1));
  const [width, height] = [Math.round(clientWidth * ratio), Math.round(clientHeight * ratio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, clientWidth, clientHeight);
  return Object.assign(context, { lineJoin: "round", lineCap: "round", textBaseline: "middle" });
}

export function tracePath(context, runs) {
  context.beginPath();
  for (const run of runs) {
    run.forEach(([x, y], k) => (k ? context.lineTo(x, y) : context.moveTo(x, y)));
  }
}

export function strokeRuns(context, runs, colour, width, dash = []) {
  tracePath(context, runs);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.setLineDash(dash);
  context.stroke();
}

export function fillShape(context, corners, fill, edge, width) {
  strokeRuns(context, [[...corners, corners[0]]], edge, 2 * width);
  context.fillStyle = fill;
  context.fill();
}

/** The positions nearest to `wanted` that are `gap` apart and from `low` to `high`. */
export function spread(wanted, gap, low, high) {
  gap = Math.min(gap, (high - low) / Math.max(1, wanted.length - 1));
  const pools = [];
  wanted.forEach((position, i) => {
    const pool = { total: position - i * gap, count: 1 };
    while (pools.length && pools.at(-1).total / pools.at(-1).count > pool.total / pool.count) {
      const before = pools.pop();
      pool.total += before.total;
      pool.count += before.count;
    }
    pools.push(pool);
  });
  const ceiling = high - (wanted.length - 1) * gap;
  return pools
    .flatMap(({ total, count }) => Array(count).fill(clamp(total / count, low, ceiling)))
    .map((level, i) => level + i * gap);
}
