// Builds elements. Text only ever becomes a text node or an attribute's value, never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => void)>} Attributes */

/**
 * An element. An attribute whose value is a function is a listener: `{ click: () => … }`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...(Child | Child[])} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat()) if (child) element.append(child);
}

const ICONS = {
  first: "M6 5v14M18 5l-8 7 8 7",
  back: "M15 5l-8 7 8 7",
  forward: "M9 5l8 7-8 7",
  last: "M18 5v14M6 5l8 7-8 7",
  play: "M7 5v14l12-7z",
  pause: "M8 5v14M16 5v14",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  link: "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1",
  theme: "M20 14a8 8 0 1 1-10-10 7 7 0 0 0 10 10z",
  panel: "M4 5h16v14H4zM10 5v14",
};

/**
 * A button that shows a picture, and says its name to screen readers and on pointing.
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => unknown} click
 */
export function iconButton(name, label, click) {
  const button = h("button", { class: "icon", click });
  setIcon(button, name, label);
  return button;
}

/**
 * @param {HTMLElement} button
 * @param {keyof typeof ICONS} name
 * @param {string} label
 */
export function setIcon(button, name, label) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  button.replaceChildren(svg);
  button.title = label;
  button.setAttribute("aria-label", label);
}

/**
 * Gives a list its options, unless it has just those: rebuilding would close it under the user's hand.
 * @param {HTMLSelectElement} select
 * @param {[value: string, text: string][]} options
 * @param {string} chosen
 */
export function setOptions(select, options, chosen) {
  if (JSON.stringify(options) !== JSON.stringify([...select.options].map(({ value, text }) => [value, text]))) {
    fill(
      select,
      options.map(([value, text]) => h("option", { value }, text)),
    );
  }
  select.value = chosen;
}

/**
 * A control with its name in front.
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  control.setAttribute("aria-label", label);
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/**
 * Scrolls one box, and not the page around it, until something inside it is in view.
 * @param {Element} box
 * @param {Element | null} inner
 */
export function reveal(box, inner) {
  if (!inner) return;
  const [outer, wanted] = [box.getBoundingClientRect(), inner.getBoundingClientRect()];
  if (wanted.top >= outer.top && wanted.bottom <= outer.bottom) return;
  box.scrollTop += wanted.top - outer.top - Math.max(0, (outer.height - wanted.height) / 2);
}

/**
 * Says briefly that something was done, or could not be.
 * @param {string} text
 */
export function toast(text) {
  const note = h("p", {}, text);
  document.querySelector(".toasts")?.replaceChildren(note);
  setTimeout(() => note.remove(), 4000);
}

/**
 * Puts text on the clipboard.
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser allowed it
 */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page on a classroom's network is no secure context, and has only the older way.
    const [focused, area] = [document.activeElement, h("textarea", { class: "unseen" }, text)];
    document.body.append(area);
    area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    if (focused instanceof HTMLElement) focused.focus();
    return isCopied;
  }
}

/**
 * Hands the user a file.
 * @param {string} name
 * @param {string} text
 */
export function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
