// A row of tabs that takes one stop of the Tab key, and the arrow keys within.

import { h } from "./dom.js";

/**
 * @param {string} label
 * @param {HTMLElement} panel what the tabs control
 * @param {[id: string, text: string][]} choices
 * @param {(id: string) => void} choose
 */
export function tabs(label, panel, choices, choose) {
  const buttons = choices.map(([id, text]) =>
    h("button", { role: "tab", id: `tab-${id}`, "aria-controls": panel.id, click: (event) => click(event, id) }, text),
  );

  /** @param {MouseEvent} event @param {string} id */
  function click(event, id) {
    choose(id);
    // Someone who came by pointer expects the arrow keys to work the view, and not to leave it.
    if (event.detail > 0) panel.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  function keydown(event) {
    const at = buttons.findIndex((button) => button === event.target);
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    const button = buttons.at(target % buttons.length);
    button?.focus();
    button?.click();
  }

  const element = h("div", { role: "tablist", "aria-label": label, keydown }, buttons);
  panel.setAttribute("role", "tabpanel");
  return {
    element,
    /** @param {string} chosen */
    show(chosen) {
      if (panel.getAttribute("aria-labelledby") === `tab-${chosen}`) return;
      panel.setAttribute("aria-labelledby", `tab-${chosen}`);
      buttons.forEach((button, at) => {
        const isChosen = choices[at][0] === chosen;
        button.setAttribute("aria-selected", String(isChosen));
        button.tabIndex = isChosen ? 0 : -1;
      });
    },
  };
}
