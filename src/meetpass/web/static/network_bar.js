// The bar above a network's graph, which chooses a line from a list or a map, or a way between two stations.

import { htmlElement, LineChooser } from "../graph/network_chooser.js";

/** @import { NetworkData } from "../graph/network_map.js" */
/** @typedef {NetworkData & { chosen: number, refusal: string }} ShownNetwork */

export class NetworkBar {
  #lines = htmlElement("select", { id: "line", ariaLabel: "Line" });
  #names = htmlElement("datalist", { id: "station-names" });
  #panel = htmlElement("div", { id: "network", hidden: true });
  #problem = htmlElement("p", { className: "problem-line", role: "alert" });
  /** @type {ShownNetwork | null} */
  #network = null;
  /** @type {LineChooser | null} */
  #chooser = null;
  #element;
  #choose;

  /**
   * @param {HTMLElement} element
   * @param {(corridor: string) => void} choose hears a line's name, or stations as "A..B"
   */
  constructor(element, choose) {
    this.#element = element;
    this.#choose = choose;
    this.#lines.onchange = () => this.#chooseListed(this.#lines.selectedIndex);
    const toggle = htmlElement("button", { type: "button", ariaExpanded: "false" }, "Map");
    toggle.onclick = () => {
      this.#panel.hidden = !this.#panel.hidden;
      toggle.ariaExpanded = String(!this.#panel.hidden);
      this.#showMap();
    };
    const tools = htmlElement("div", { className: "tools" }, this.#lines, toggle, this.#wayForm(), this.#names);
    element.replaceChildren(tools, this.#problem, this.#panel);
  }

  /** @param {ShownNetwork | null | undefined} network none, for a plain line */
  show(network) {
    this.#network = network ?? null;
    this.#element.hidden = !network;
    if (!network) return;
    const labels = network.corridors.map(({ label, conflicts }) => (conflicts ? `${label} ◆ ${conflicts}` : label));
    // Rebuilding a list would close it under the pointer, each time that a solve finds a timetable.
    if (labels.join("\n") !== [...this.#lines.options].map(({ label }) => label).join("\n")) {
      this.#lines.replaceChildren(...labels.map((label) => htmlElement("option", { label }, label)));
    }
    this.#lines.selectedIndex = network.chosen;
    this.#problem.textContent = network.refusal.replace(/^./, (first) => first.toUpperCase());
    this.#showMap();
  }

  #wayForm() {
    const inputs = ["From", "Via", "To"].map((name) => {
      const input = htmlElement("input", { placeholder: name, ariaLabel: `${name} station`, required: name !== "Via" });
      input.setAttribute("list", this.#names.id);
      input.onfocus = () =>
        this.#names.replaceChildren(...(this.#network?.stations ?? []).map((each) => new Option(each.name)));
      return input;
    });
    const form = htmlElement(
      "form",
      { autocomplete: "off" },
      "or the way",
      ...inputs,
      htmlElement("button", {}, "Draw"),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      const names = inputs.map(({ value }) => value.trim()).filter(Boolean);
      this.#choose(names.join(".."));
    };
    return form;
  }

  /** @param {number} position */
  #chooseListed(position) {
    const corridor = this.#network?.corridors[position];
    if (corridor?.isLine) this.#choose(corridor.name);
  }

  #showMap() {
    if (this.#panel.hidden || !this.#network) return;
    if (this.#chooser) this.#chooser.setData(this.#network);
    else this.#chooser = new LineChooser(this.#panel, this.#network, (position) => this.#chooseListed(position));
    Object.assign(this.#panel, { chooser: this.#chooser }); // for scripts that drive the page
    this.#chooser.select(this.#network.chosen);
  }
}
