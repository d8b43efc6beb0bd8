// A map of the network, on which a click chooses a line. It knows nothing of the page around it.

import { placeNames } from "./network_names.js";

/**
 * @typedef {[number, number]} Spot
 * @typedef {object} MapStation
 * @property {string} name
 * @property {Spot} at
 * @property {number} neighbours
 * @property {number} termini how many trains start or end there
 * @property {number} waiting minutes, of all trains together
 * @property {number} conflicts
 * @typedef {{ corners: Spot[], double: boolean, conflicts: number }} MapSection
 * @typedef {object} MapCorridor
 * @property {string} name
 * @property {string} label
 * @property {boolean} isLine
 * @property {string} about
 * @property {number} conflicts
 * @property {number[]} stations
 * @property {number[]} sections
 * @typedef {object} NetworkData as `network_data` makes it
 * @property {boolean} schematic
 * @property {MapStation[]} stations
 * @property {MapSection[]} sections
 * @property {MapCorridor[]} corridors
 */

const MAP_HELP = "Map. Arrows pan, plus and minus zoom, 0 shows all, N and P step through the lines.";
const MAP_MARGIN = 26;
const MAP_SLOP = 4; // pixels that a press may wander and still be a click
const MAP_REACH = 12; // pixels from a line within which the pointer is on it
const WIDEST_SECTION = 300; // pixels, for the usual section: closer than that shows nothing more
const MAP_LAYERS = /** @type {const} */ ([
  "waiting",
  "hovered",
  "chosen",
  "single",
  "double",
  "double-gap",
  "stops",
  "ends",
  "junctions",
  "conflicts",
]);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 */
function svgElement(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** @type {(point: Spot, start: Spot, end: Spot) => number} */
function distanceFromTrack([x, y], [x0, y0], [x1, y1]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x0 + dx * share - x, y0 + dy * share - y);
}

/** @type {(centre: Spot, radius: number) => string} */
const discPath = ([x, y], r) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;

/** @type {(centre: Spot, radius: number) => string} */
const diamondPath = ([x, y], r) => `M${x},${y - r}l${r},${r}l${-r},${r}l${-r},${-r}z`;

export class NetworkMap {
  element = svgElement("svg", { class: "network-map", tabindex: 0, role: "application", "aria-label": MAP_HELP });
  /** How many times closer it is than the whole network. */
  closeness = 1;
  #layers = new Map(MAP_LAYERS.map((name) => [name, svgElement("path", { class: name })]));
  #names = svgElement("g", { class: "names" });
  #tip = svgElement("text", { class: "tip", x: 10, y: 20 });
  /** @type {Spot} */
  #centre = [0, 0];
  #bounds = { left: 0, top: 0, right: 0, bottom: 0 };
  #size = { width: 1, height: 1 };
  #usualSection = 1;
  #chosen = -1;
  #hovered = -1;
  #request = 0;
  #data;
  #onChoose;

  /**
   * @param {NetworkData} data
   * @param {(corridor: number) => void} onChoose
   */
  constructor(data, onChoose) {
    this.#data = data;
    this.#onChoose = onChoose;
    this.element.append(...this.#layers.values(), this.#names, this.#tip);
    this.setData(data);
    this.#listenToPointer();
    this.#listenToKeys();
    new ResizeObserver(() => {
      this.#size = { width: this.element.clientWidth, height: this.element.clientHeight };
      this.#paint();
    }).observe(this.element);
  }

  /** Show new data, keeping the zoom. @param {NetworkData} data */
  setData(data) {
    this.#data = data;
    this.#hovered = -1;
    const corners = data.sections.flatMap((section) => section.corners);
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]).sort((a, b) => a - b));
    this.#bounds = { left: xs[0], top: ys[0], right: xs[xs.length - 1], bottom: ys[ys.length - 1] };
    const lengths = data.sections.map(({ corners: [a, b] }) => Math.hypot(b[0] - a[0], b[1] - a[1]));
    this.#usualSection = lengths.sort((a, b) => a - b)[lengths.length >> 1] || 1;
    this.pan(0, 0);
  }

  /** Its height over its width, and in sections of the usual length. */
  get shape() {
    const { left, top, right, bottom } = this.#bounds;
    return [(bottom - top) / (right - left || 1), (bottom - top) / this.#usualSection];
  }

  /** Mark a corridor, and bring it into view, without calling onChoose. @param {number} corridor */
  select(corridor) {
    this.#chosen = corridor;
    const spots = this.#data.corridors[corridor].stations.map((station) => this.#data.stations[station].at);
    if (!spots.some((spot) => this.#shows(this.toScreen(spot)))) this.#centre = spots[spots.length >> 1];
    this.pan(0, 0);
  }

  /** @param {number} corridor or -1 for none */
  hover(corridor) {
    if (corridor === this.#hovered) return;
    this.#hovered = corridor;
    this.element.classList.toggle("pointing", corridor >= 0);
    this.#repaint();
  }

  /** @type {(spot: Spot) => Spot} */
  toScreen([x, y]) {
    const [{ width, height }, scale] = [this.#size, this.#scale];
    return [width / 2 + (x - this.#centre[0]) * scale, height / 2 + (y - this.#centre[1]) * scale];
  }

  /** By pixels, as far as keeps the network in view. @type {(dx: number, dy: number) => void} */
  pan(dx, dy) {
    const { left, top, right, bottom } = this.#bounds;
    /** @type {(wanted: number, low: number, high: number) => number} */
    const within = (wanted, low, high) => {
      const half = (high - low) / this.closeness ** 2 / 2;
      return Math.min(Math.max(wanted, low + half), high - half);
    };
    const [x, y] = this.#centre;
    this.#centre = [within(x + dx / this.#scale, left, right), within(y + dy / this.#scale, top, bottom)];
    this.#repaint();
  }

  /**
   * @param {number} factor
   * @param {Spot} [still] the pixel that stays where it is
   */
  zoom(factor, still = [this.#size.width / 2, this.#size.height / 2]) {
    const before = this.closeness;
    const closest = (WIDEST_SECTION * before) / (this.#usualSection * this.#scale);
    this.closeness = Math.max(1, Math.min(before * factor, closest));
    const growth = this.closeness / before - 1;
    this.pan((still[0] - this.#size.width / 2) * growth, (still[1] - this.#size.height / 2) * growth);
  }

  get #scale() {
    const [{ left, top, right, bottom }, { width, height }] = [this.#bounds, this.#size];
    const across = Math.max(1, width - 4 * MAP_MARGIN) / (right - left);
    const down = Math.max(1, height - 2 * MAP_MARGIN) / (bottom - top);
    return Math.min(across, down, WIDEST_SECTION / 2 / this.#usualSection) * this.closeness;
  }

  /** @param {Spot} spot */
  #shows([x, y]) {
    return x >= 0 && y >= 0 && x <= this.#size.width && y <= this.#size.height;
  }

  /** The line under a pixel, or -1. @param {Spot} spot */
  #lineAt(spot) {
    let [found, nearest] = [-1, MAP_REACH];
    this.#data.corridors.forEach(({ isLine, sections }, corridor) => {
      for (const section of isLine ? sections : []) {
        const corners = this.#data.sections[section].corners.map((corner) => this.toScreen(corner));
        for (let k = 1; k < corners.length; k++) {
          const distance = distanceFromTrack(spot, corners[k - 1], corners[k]);
          if (distance < nearest) [found, nearest] = [corridor, distance];
        }
      }
    });
    return found;
  }

  #listenToPointer() {
    const { element } = this;
    /** @type {Map<number, Spot>} */
    const fingers = new Map();
    let travelled = 0;
    /** @type {(event: MouseEvent) => Spot} */
    const spotOf = ({ clientX, clientY }) => {
      const { left, top } = element.getBoundingClientRect();
      return [clientX - left, clientY - top];
    };
    element.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      element.setPointerCapture(event.pointerId);
      travelled = fingers.size ? Infinity : 0;
      fingers.set(event.pointerId, spotOf(event));
    });
    element.addEventListener("pointermove", (event) => {
      const [last, now] = [fingers.get(event.pointerId), spotOf(event)];
      if (!last) return this.hover(this.#lineAt(now));
      const other = [...fingers.values()].find((spot) => spot !== last);
      /** @type {(a: Spot, b: Spot) => number} */
      const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
      fingers.set(event.pointerId, now);
      travelled += apart(last, now);
      if (other) this.zoom((apart(now, other) + 20) / (apart(last, other) + 20), other);
      else this.pan(last[0] - now[0], last[1] - now[1]);
    });
    element.addEventListener("pointerup", (event) => {
      const line = fingers.delete(event.pointerId) && travelled < MAP_SLOP ? this.#lineAt(spotOf(event)) : -1;
      if (line >= 0) this.#onChoose(line);
    });
    element.addEventListener("pointercancel", ({ pointerId }) => fingers.delete(pointerId));
    element.addEventListener("pointerleave", () => this.hover(-1));
    element.addEventListener("dblclick", (event) => this.zoom(2, spotOf(event)));
    /** @param {WheelEvent} event */
    const turnWheel = (event) => {
      // With everything on show there is no further out to go, so the page scrolls.
      if (event.deltaY > 0 && this.closeness === 1 && !event.ctrlKey) return;
      const turn = event.deltaY * (event.deltaMode ? 16 : 1) * (event.ctrlKey ? 4 : 1);
      this.zoom(Math.exp(-Math.max(-200, Math.min(200, turn)) / 350), spotOf(event));
      event.preventDefault();
    };
    element.addEventListener("wheel", turnWheel, { passive: false });
  }

  #listenToKeys() {
    /** @param {number} by */
    const step = (by) =>
      this.#onChoose((this.#chosen + by + this.#data.corridors.length) % this.#data.corridors.length);
    const keys = new Map([
      ["ArrowLeft", () => this.pan(-80, 0)],
      ["ArrowRight", () => this.pan(80, 0)],
      ["ArrowUp", () => this.pan(0, -80)],
      ["ArrowDown", () => this.pan(0, 80)],
      ["+", () => this.zoom(1.5)],
      ["=", () => this.zoom(1.5)],
      ["-", () => this.zoom(1 / 1.5)],
      ["0", () => this.zoom(0)],
      ["n", () => step(1)],
      ["p", () => step(-1)],
    ]);
    this.element.addEventListener("keydown", (event) => {
      const act = keys.get(event.key);
      if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
      act();
      event.preventDefault();
    });
  }

  #repaint() {
    this.#request ||= requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    const { corridors } = this.#data;
    const stations = this.#data.stations.map((each) => ({ ...each, at: this.toScreen(each.at) }));
    const sections = this.#data.sections.map((each) => ({
      ...each,
      corners: each.corners.map((c) => this.toScreen(c)),
    }));
    const paths = this.#trace(stations, sections);
    for (const [name, layer] of this.#layers) layer.setAttribute("d", paths[name].join(""));
    const chosen = corridors[this.#chosen]?.stations ?? [];
    const names = placeNames(stations, sections, chosen, this.#size).map(({ text, x, y, isMajor }) => {
      const name = svgElement("text", { x, y, class: isMajor ? "major" : "" });
      name.textContent = text;
      return name;
    });
    this.#names.replaceChildren(...names);
    const hovered = corridors[this.#hovered];
    this.#tip.textContent = hovered ? `${hovered.label}: ${hovered.about}` : "";
  }

  /**
   * @param {MapStation[]} stations in pixels
   * @param {MapSection[]} sections in pixels
   * @returns {Record<(typeof MAP_LAYERS)[number], string[]>}
   */
  #trace(stations, sections) {
    /** @param {MapSection} section */
    const track = ({ corners }) => `M${corners.join("L")}`;
    /** @param {number} corridor */
    const along = (corridor) => this.#data.corridors[corridor]?.sections.map((k) => track(sections[k])) ?? [];
    const pitch = this.#usualSection * this.#scale;
    const size = Math.min(1, 0.5 + pitch / 24);
    const shown = stations.filter(({ at }) => this.#shows(at));
    /** @type {(wanted: (neighbours: number) => boolean, radius: number) => string[]} */
    const discs = (wanted, radius) =>
      shown.filter((s) => wanted(s.neighbours)).map((s) => discPath(s.at, radius * size));
    const longest = stations.reduce((most, { waiting }) => Math.max(most, waiting), 30);
    const double = sections.filter((section) => section.double).map(track);
    /** @type {(section: MapSection) => Spot} */
    const middle = ({ corners }) => {
      const [a, b] = corners.slice(corners.length / 2 - 1);
      return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    };
    const clashes = [
      ...shown.filter((s) => s.conflicts).map((s) => s.at),
      ...sections.filter((s) => s.conflicts).map(middle),
    ];
    return {
      waiting: shown
        .filter((s) => s.waiting)
        .map((s) => discPath(s.at, size * (4 + 14 * Math.sqrt(s.waiting / longest)))),
      hovered: along(this.#hovered),
      chosen: along(this.#chosen),
      single: sections.filter((section) => !section.double).map(track),
      double,
      "double-gap": double,
      stops: pitch > 14 ? discs((neighbours) => neighbours === 2, 2.4) : [],
      ends: discs((neighbours) => neighbours < 2, 3.6),
      junctions: discs((neighbours) => neighbours > 2, 4.4),
      conflicts: clashes.map((at) => diamondPath(at, 6.5 * size)),
    };
  }
}
