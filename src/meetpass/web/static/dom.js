// Builds elements. Strings among their children stay text, so nothing typed can become markup.

export const find = (selector) => document.querySelector(selector);

export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const button = (label, onclick, properties = {}) =>
  el("button", { type: "button", onclick, ...properties }, label);

export const option = (value, label = value) => el("option", { value }, label);

export const field = (label, input, hint) =>
  el("label", { className: "field" }, el("span", {}, label), input, hint && el("small", {}, hint));

/** Replace the children. If one had the focus, it passes to the new one of the same `name`. */
export function refill(parent, ...children) {
  const name = parent.contains(document.activeElement) && document.activeElement.name;
  parent.replaceChildren(...children.flat().filter(Boolean));
  if (name) parent.querySelector(`[name="${CSS.escape(name)}"]`)?.focus({ preventScroll: true });
}

/** A modal dialog, which is thrown away when it closes. */
export function openDialog(title, ...children) {
  const dialog = el("dialog", { ariaLabel: title, onclose: () => dialog.remove() });
  const close = button("✕", () => dialog.close(), { className: "icon close", ariaLabel: "Close" });
  dialog.append(el("h2", {}, title), ...children.flat().filter(Boolean), close);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A form that calls `submit` instead of leaving the page. */
export function form(submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return el("form", { onsubmit, autocomplete: "off" }, ...children);
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
