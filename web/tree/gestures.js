// Dragging, pinching and the wheel, as pans, zooms and taps.

/** @import { Range } from "../types.js" */

/**
 * @typedef {object} Handlers
 * @property {(dx: number, dy: number) => void} pan
 * @property {(factor: number, around: Range) => void} zoom
 * @property {(point: Range) => void} tap
 * @property {(point: Range | null) => void} point
 */

/** A press that moves less than this many pixels is a tap. */
const SLACK = 5;

/**
 * @param {HTMLElement} element
 * @param {Handlers} handlers
 */
export function followGestures(element, { pan, zoom, tap, point }) {
  /** @type {Map<number, Range>} */
  const pressed = new Map();
  let travelled = 0;

  /** @param {MouseEvent} event @returns {Range} */
  function place(event) {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = pressed.size === 0 ? 0 : SLACK;
    pressed.set(event.pointerId, place(event));
  });

  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), place(event)];
    if (!from) return point(to);
    const other = [...pressed.values()].find((finger) => finger !== from);
    pressed.set(event.pointerId, to);
    travelled += distance(from, to);
    if (other) zoom(distance(to, other) / distance(from, other) || 1, other);
    else pan(to[0] - from[0], to[1] - from[1]);
  });

  element.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelled < SLACK) tap(place(event));
  });
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointerleave", () => point(null));

  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
      const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
      // A pinch on a touch pad arrives as the wheel with Ctrl.
      if (event.ctrlKey || event.metaKey) zoom(Math.exp(-Math.max(-25, Math.min(25, dy)) / 100), place(event));
      else if (event.shiftKey) pan(-dx - dy, 0);
      else pan(-dx, -dy);
    },
    { passive: false },
  );
}

/** @param {Range} one @param {Range} other */
function distance(one, other) {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}
