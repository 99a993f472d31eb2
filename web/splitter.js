// The line between the editor and the views, which can be dragged or moved by the arrow keys.

import { say } from "./about.js";
import { h } from "./dom.js";
import { prefer, split } from "./preferences.js";

/** @param {number} share */
function move(share) {
  prefer("split", Math.round(share * 10) / 10);
  splitter.setAttribute("aria-valuenow", String(split()));
}

export const splitter = h("div", {
  class: "splitter",
  role: "separator",
  tabindex: 0,
  "aria-orientation": "vertical",
  "aria-label": say("splitter"),
  "aria-valuenow": split(),
  pointerdown: (/** @type {PointerEvent} */ event) => splitter.setPointerCapture(event.pointerId),
  pointermove: (/** @type {PointerEvent} */ event) => {
    if (splitter.hasPointerCapture(event.pointerId)) move((100 * event.clientX) / innerWidth);
  },
  keydown: (/** @type {KeyboardEvent} */ { key }) => {
    if (key === "ArrowLeft" || key === "ArrowRight") move(split() + (key === "ArrowLeft" ? -5 : 5));
  },
});
