// Shows a long list a page at a time.

import { clamp } from "../graph/helpers.js";
import { button, el } from "./dom.js";
import { number } from "./words.js";

export class Pager {
  #page = 0;
  #count = el("span");

  constructor(size, onTurn) {
    const turn = (direction) => () => {
      this.#page += direction;
      onTurn();
    };
    this.size = size;
    this.back = button("‹", turn(-1), { ariaLabel: "Previous page" });
    this.on = button("›", turn(1), { ariaLabel: "Next page" });
    this.element = el("div", { className: "pager" }, this.back, this.#count, this.on);
  }

  turnTo(position) {
    this.#page = Math.floor(position / this.size);
  }

  /** The items of the current page. */
  cut(items) {
    const last = Math.max(0, Math.ceil(items.length / this.size) - 1);
    this.#page = clamp(this.#page, 0, last);
    const first = this.#page * this.size;
    const shown = items.slice(first, first + this.size);
    this.#count.textContent = `${number(first + 1)}–${number(first + shown.length)} of ${number(items.length)}`;
    [this.element.hidden, this.back.disabled, this.on.disabled] = [!last, !this.#page, this.#page === last];
    return shown;
  }
}
