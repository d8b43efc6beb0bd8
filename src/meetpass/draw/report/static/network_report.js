// The report of a network holds every line as text, and puts only the chosen one on the page.

import { LineChooser } from "./network_chooser.js";

/** @param {string} id */
const storedJson = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

/**
 * The address names the line, so that a reload or a link finds it.
 * @param {(graphData: unknown) => void} showGraph
 */
export function wireNetwork(showGraph) {
  const element = document.getElementById("network");
  if (!element) return;
  const { opening, ...data } = storedJson("network-data");
  let shown = opening;
  /** @param {number} corridor */
  const show = (corridor) => {
    chooser.select(corridor);
    if (corridor === shown) return;
    shown = corridor;
    const { graph, parts } = storedJson(`corridor-${corridor}`);
    for (const [id, html] of Object.entries(parts))
      Object.assign(document.getElementById(id) ?? {}, { innerHTML: html });
    showGraph(graph);
  };
  const followAddress = () => {
    const number = Number(/^#line-(\d+)$/.exec(location.hash)?.[1]);
    show(data.corridors[number - 1] ? number - 1 : shown);
  };
  element.hidden = false;
  const chooser = new LineChooser(element, data, (corridor) => {
    show(corridor);
    if (window === top) history.replaceState(null, "", `#line-${corridor + 1}`); // a notebook's frame has no address
  });
  Object.assign(element, { chooser }); // for scripts that drive the page
  addEventListener("hashchange", followAddress);
  followAddress();
}
