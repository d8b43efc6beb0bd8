// The map beside a list of the lines. Either chooses one, and both show which is chosen.

import { NetworkMap } from "./network_map.js";

/** @import { NetworkData } from "./network_map.js" */

const MOST_LINES_AT_A_GLANCE = 8;

/**
 * An element. Strings among its children stay text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function htmlElement(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** Without letter case or accents. @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

export class LineChooser {
  #list = htmlElement("div", { className: "network-lines", role: "radiogroup", ariaLabel: "Lines" });
  #search = htmlElement("input", {
    type: "search",
    placeholder: "Find a line or a station",
    ariaLabel: "Find a line or a station",
  });
  #key = htmlElement("ul", { className: "network-key" });
  /** @type {{ row: HTMLElement, radio: HTMLInputElement, words: string }[]} */
  #entries = [];
  #onChoose;

  /**
   * @param {HTMLElement} element
   * @param {NetworkData} data
   * @param {(corridor: number) => void} onChoose
   */
  constructor(element, data, onChoose) {
    this.element = element;
    this.#onChoose = onChoose;
    this.map = new NetworkMap(data, onChoose);
    /** @type {(sign: string, ariaLabel: string, factor: number) => HTMLElement} */
    const zoomer = (sign, ariaLabel, factor) =>
      htmlElement("button", { type: "button", ariaLabel, onclick: () => this.map.zoom(factor) }, sign);
    const zoomers = [
      zoomer("+", "Map closer", 1.5),
      zoomer("−", "Map further", 1 / 1.5),
      zoomer("All", "Whole map", 0),
    ];
    const tools = htmlElement("div", { className: "network-zoom" }, ...zoomers);
    element.classList.add("network");
    element.replaceChildren(
      htmlElement("div", { className: "network-sheet" }, this.map.element, tools, this.#key),
      htmlElement("div", { className: "network-side" }, this.#search, this.#list),
    );
    this.#search.addEventListener("input", () => this.#filter());
    this.#list.addEventListener("pointerleave", () => this.map.hover(-1));
    this.setData(data);
  }

  /** @param {NetworkData} data */
  setData(data) {
    const { stations, sections, corridors } = data;
    const hadFocus = this.#list.contains(document.activeElement);
    const focused = hadFocus ? this.#entries.findIndex(({ radio }) => radio === document.activeElement) : -1;
    this.map.setData(data);
    const [shape, depth] = this.map.shape;
    this.element.style.setProperty("--height", `min(${shape.toFixed(3)} * 70vw, ${depth.toFixed(3)} * 90px)`);
    this.#entries = corridors.map(({ name, label, about, conflicts, stations: own }, k) => {
      const radio = htmlElement("input", { type: "radio", name: "corridor", onchange: () => this.#onChoose(k) });
      const count = `${conflicts.toLocaleString("en")} conflict${conflicts === 1 ? "" : "s"}`;
      const details = htmlElement("small", {}, about, conflicts ? htmlElement("em", {}, count) : "");
      const row = htmlElement(
        "label",
        { onpointerenter: () => this.map.hover(k) },
        radio,
        htmlElement("b", {}, label),
        details,
      );
      return { row, radio, words: folded([name, ...own.map((station) => stations[station].name)].join("\n")) };
    });
    this.#list.replaceChildren(...this.#entries.map(({ row }) => row));
    this.#entries[focused]?.radio.focus({ preventScroll: true });
    this.#search.hidden = corridors.length <= MOST_LINES_AT_A_GLANCE;
    this.#filter();
    /** @type {[string, string, boolean][]} */
    const symbols = [
      ["junction", "junction", stations.some(({ neighbours }) => neighbours > 2)],
      ["double", "double track", sections.some(({ double }) => double)],
      ["waiting", "time spent waiting", stations.some(({ waiting }) => waiting)],
      ["conflict", "conflicts", corridors.some(({ conflicts }) => conflicts)],
      ["", data.schematic ? "Schematic. Click a line for its graph." : "Click a line for its graph.", true],
    ];
    const used = symbols.filter(([, , isUsed]) => isUsed);
    this.#key.replaceChildren(...used.map(([className, text]) => htmlElement("li", { className }, text)));
  }

  /** Show which is chosen, without calling onChoose. @param {number} corridor */
  select(corridor) {
    const { row, radio } = this.#entries[corridor];
    radio.checked = true;
    this.map.select(corridor);
    // Not scrollIntoView, which would move the page too.
    const lowest = row.offsetTop + row.offsetHeight - this.#list.clientHeight;
    this.#list.scrollTop = Math.min(Math.max(this.#list.scrollTop, lowest), row.offsetTop);
  }

  #filter() {
    const wanted = folded(this.#search.value.trim());
    for (const { row, words } of this.#entries) row.hidden = !words.includes(wanted);
  }
}
