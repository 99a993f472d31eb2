// A tree that folds, pans and zooms, by pointer or by keyboard.

import { say } from "../about.js";
import { fill, h, iconButton } from "../dom.js";
import { size } from "../preferences.js";
import { meanings, printed, textOf, usedBy } from "../printed.js";
import { followGestures } from "./gestures.js";
import { Layout, ROW } from "./layout.js";
import { Painter } from "./paint.js";

/** @import { Item, Node } from "./layout.js" */
/** @import { Legend, Line, Range } from "../types.js" */

const MARGIN = 24;
const ZOOM_STEP = 1.25;
const MAX_ZOOM = 4;
const PAN_STEP = 80;

/** A new tree is folded until it fits at about this zoom, and is never first shown smaller. */
const READABLE = 0.8;

/** A tree of no more nodes than this starts unfolded, however wide it is. */
const FEW_NODES = 12;

/** How many of its abbreviations the caption of a node explains. */
const CAPTION_NAMES = 8;

export class TreeViewer {
  #canvas;
  #painter;
  #layout;
  #camera = { x: 0, y: 0, zoom: 1 };
  #caption = h("div", { class: "caption", "aria-live": "polite" });
  #tally = h("span", { class: "tally" });
  #zoomLevel = h("span", { class: "zoom" });
  #light;
  /** @type {Map<string, Line>} */
  #legend = new Map();
  /** @type {Node | null} */
  #selected = null;
  /** @type {Node | null} */
  #pointed = null;
  #isDrawing = false;
  /** Until the user moves or folds the tree, it is fitted again whenever its box changes size. */
  #isUntouched = true;

  /**
   * @param {string} label
   * @param {boolean} isProof
   * @param {(range: Range | null | undefined) => void} light shows a node's place in the source
   */
  constructor(label, isProof, light) {
    this.#light = light;
    this.#canvas = h("canvas", {
      tabindex: 0,
      role: "application",
      "aria-label": label,
      "aria-description": say("tree-keys"),
      keydown: (event) => this.#press(event),
    });
    this.#painter = new Painter(this.#canvas);
    this.#layout = new Layout([], isProof, this.#painter.measure);
    const tools = h(
      "div",
      { class: "tree-tools" },
      this.#tally,
      h("button", { click: () => this.#foldFrom(1) }, say("fold-all")),
      h("button", { click: () => this.#foldFrom(Infinity) }, say("unfold-all")),
      iconButton("minus", say("zoom-out"), () => this.#zoom(1 / ZOOM_STEP)),
      this.#zoomLevel,
      iconButton("plus", say("zoom-in"), () => this.#zoom(ZOOM_STEP)),
      iconButton("fit", say("fit"), () => this.#fit(0)),
    );
    this.element = h("div", { class: "tree" }, tools, h("div", { class: "stage" }, this.#canvas), this.#caption);
    followGestures(this.#canvas, {
      pan: (dx, dy) => this.#pan(dx, dy),
      zoom: (factor, around) => this.#zoom(factor, around),
      tap: (point) => this.#tap(point),
      point: (point) => this.#point(point),
    });
    new ResizeObserver(() => this.#settle()).observe(this.#canvas);
    addEventListener("restyle", () => {
      this.#painter.restyle();
      this.#redraw();
    });
  }

  /** @param {Item[]} items @param {Legend} [legend] */
  show(items, legend = []) {
    this.#legend = new Map(legend.map(({ name, term }) => [name, term]));
    this.#layout = new Layout(items, this.#layout.isProof, this.#painter.measure);
    [this.#selected, this.#pointed, this.#isUntouched] = [null, null, true];
    this.#describe();
    this.#settle();
  }

  #settle() {
    const [{ clientWidth, clientHeight }, zoom] = [this.#canvas, (READABLE * size()) / 100];
    if (clientWidth > 2 * MARGIN && clientHeight > 2 * MARGIN && this.#isUntouched) {
      this.#layout.foldFrom(Infinity);
      if (this.#layout.nodes.length > FEW_NODES) this.#layout.foldToFit(clientWidth / zoom, clientHeight / zoom);
      this.#fit(zoom);
      this.#isUntouched = true;
    }
    this.#redraw();
  }

  #redraw() {
    const [shown, all] = [this.#layout.shown.length, this.#layout.nodes.length];
    this.#tally.textContent = say("nodes-shown", { shown, all });
    this.#zoomLevel.textContent = `${Math.ceil(this.#camera.zoom * 100 - 0.01)}%`;
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    requestAnimationFrame(() => {
      this.#isDrawing = false;
      this.#painter.draw(this.#layout, this.#camera, this.#selected, this.#pointed);
    });
  }

  /** The zoom at which all that is unfolded is in view. */
  #wholeZoom() {
    const [{ left, right, top, bottom }, { clientWidth, clientHeight }] = [this.#layout.bounds, this.#canvas];
    const zoom = Math.min((clientWidth - 2 * MARGIN) / (right - left), (clientHeight - 2 * MARGIN) / (bottom - top));
    return zoom > 0 ? Math.min(zoom, (1.2 * size()) / 100) : 1;
  }

  /** Shows the whole tree or, if that takes less than the `least` zoom, its root. @param {number} least */
  #fit(least) {
    const [{ left, right, top, bottom }, { clientWidth, clientHeight }] = [this.#layout.bounds, this.#canvas];
    const [zoom, root] = [Math.max(least, this.#wholeZoom()), this.#layout.roots[0]];
    const middle = (right - left) * zoom > clientWidth && root ? root.x : (left + right) / 2;
    const edge = Math.max(MARGIN, (clientHeight - (bottom - top) * zoom) / 2);
    const y = this.#layout.isProof ? clientHeight - edge - bottom * zoom : edge - top * zoom;
    this.#camera = { x: clientWidth / 2 - middle * zoom, y, zoom };
    this.#pan(0, 0);
  }

  /** Moves the tree, but never wholly out of view. @param {number} dx @param {number} dy */
  #pan(dx, dy) {
    const [{ x, y, zoom }, { left, right, top, bottom }] = [this.#camera, this.#layout.bounds];
    const { clientWidth, clientHeight } = this.#canvas;
    this.#camera.x = Math.min(Math.max(x + dx, 2 * MARGIN - right * zoom), clientWidth - 2 * MARGIN - left * zoom);
    this.#camera.y = Math.min(Math.max(y + dy, 2 * MARGIN - bottom * zoom), clientHeight - 2 * MARGIN - top * zoom);
    this.#isUntouched = false;
    this.#redraw();
  }

  /** @param {number} factor @param {Range} [around] the point that stays: by default, the selected node or the root */
  #zoom(factor, around) {
    const [{ x, y, zoom: old }, node] = [this.#camera, this.#selected ?? this.#layout.roots[0]];
    const [width, height] = [this.#canvas.clientWidth, this.#canvas.clientHeight];
    const [nodeX, nodeY] = node ? [x + node.x * old, y + node.y * old] : [-1, -1];
    const isInView = nodeX > 0 && nodeX < width && nodeY > 0 && nodeY < height;
    const [fixedX, fixedY] = around ?? (isInView ? [nodeX, nodeY] : [width / 2, height / 2]);
    const zoom = Math.min(MAX_ZOOM, Math.max(old * factor, Math.min(old, 0.25, this.#wholeZoom())));
    this.#camera = { x: fixedX - ((fixedX - x) * zoom) / old, y: fixedY - ((fixedY - y) * zoom) / old, zoom };
    this.#pan(0, 0);
  }

  /** @param {number} depth */
  #foldFrom(depth) {
    this.#layout.foldFrom(depth);
    this.#select(null);
    this.#fit(0.5);
  }

  /** Folds or unfolds a node, which stays where it is on the screen. @param {Node} node */
  #toggle(node) {
    const { x, y } = node;
    node.isFolded = !node.isFolded && node.children.length > 0;
    this.#layout.place();
    this.#pan((x - node.x) * this.#camera.zoom, (y - node.y) * this.#camera.zoom);
  }

  /** @param {Range} point */
  #find([x, y]) {
    return this.#layout.find([(x - this.#camera.x) / this.#camera.zoom, (y - this.#camera.y) / this.#camera.zoom]);
  }

  /** @param {Range} point */
  #tap(point) {
    const { node, folds } = this.#find(point);
    if (node && folds) this.#toggle(node);
    this.#select(node);
  }

  /** @param {Range | null} point */
  #point(point) {
    const { node, folds } = point ? this.#find(point) : { node: null, folds: false };
    this.#canvas.style.cursor = folds ? "pointer" : "";
    if (node === this.#pointed) return;
    this.#pointed = node;
    this.#describe();
  }

  /** @param {Node | null} node */
  #select(node) {
    [this.#selected, this.#pointed] = [node, null];
    this.#describe();
  }

  #describe() {
    const node = this.#pointed ?? this.#selected;
    const rule = node?.rule && h("span", { class: "rule-name" }, node.rule);
    const names = node && meanings(usedBy(this.#legend, [textOf(node.line)]).slice(0, CAPTION_NAMES));
    if (node) fill(this.#caption, rule, printed(node.line), names);
    else fill(this.#caption, h("span", { class: "aside" }, say("tree-keys")));
    this.#light(node?.range);
    this.#redraw();
  }

  /** Selects a node and brings it into view, large enough to read. @param {Node | null | undefined} node */
  #go(node) {
    if (!node) return;
    if (node.parent?.isFolded) this.#toggle(node.parent);
    this.#select(node);
    if (this.#camera.zoom < 0.5) this.#zoom(READABLE / this.#camera.zoom);
    const { x, y, zoom } = this.#camera;
    /** How far to move something with this middle and half size, to have it inside a box. */
    const into = (/** @type {number} */ middle, /** @type {number} */ half, /** @type {number} */ box) =>
      middle - half < 0 || middle + half > box ? box / 2 - middle : 0;
    this.#pan(
      into(x + node.x * zoom, (node.textWidth / 2) * zoom, this.#canvas.clientWidth),
      into(y + node.y * zoom, ROW * zoom, this.#canvas.clientHeight),
    );
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : this.#action(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
  #action({ key, shiftKey }) {
    const [node, { roots, shown, isProof }] = [this.#selected, this.#layout];
    const [dx, dy] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key] ?? [0, 0];
    if ((dx || dy) && shiftKey) return () => this.#pan(-dx * PAN_STEP, -dy * PAN_STEP);
    if (key === "Home" || ((dx || dy) && !node)) return () => this.#go(roots[0]);
    if (node && dy) return () => this.#go(dy < 0 === isProof ? node.children[0] : node.parent);
    if (node && dx) {
      const row = shown.filter(({ depth }) => depth === node.depth);
      return () => this.#go(row[row.indexOf(node) + dx]);
    }
    if (node && (key === "Enter" || key === " ")) return () => this.#toggle(node);
    const zoomIn = () => this.#zoom(ZOOM_STEP);
    return { "+": zoomIn, "=": zoomIn, "-": () => this.#zoom(1 / ZOOM_STEP), 0: () => this.#fit(0) }[key];
  }
}
