// Draws the part of a tree that is in view. A canvas keeps thousands of nodes smooth at any zoom.

import { FONT, KNOB, ROW } from "./layout.js";

/** @import { Item, Layout, Node } from "./layout.js" */

/** Where the tree's origin is on the canvas, and its scale. @typedef {{ x: number, y: number, zoom: number }} Camera */

/** Below this zoom text can't be read, and is drawn as a stripe. */
const LEGIBLE = 0.3;

export class Painter {
  /** @type {Map<string, number>} */
  #widths = new Map();
  /** @type {Map<string, string>} */
  #properties = new Map();
  #pen;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /** Reads the style sheet again, as after a change of theme. */
  restyle() {
    this.#properties.clear();
  }

  /** A custom property of the style sheet. @param {string} name */
  #style(name) {
    const known = this.#properties.get(name);
    const value = known ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
    if (known === undefined) this.#properties.set(name, value);
    return value;
  }

  #textFont = () => `${FONT}px ${this.#style("mono")}`;
  #ruleFont = () => `600 ${0.75 * FONT}px ${this.#style("sans")}`;

  /** @param {string} text @param {boolean} isRule */
  #width(text, isRule) {
    const key = isRule ? `\n${text}` : text;
    let width = this.#widths.get(key);
    if (width === undefined) {
      this.#pen.font = isRule ? this.#ruleFont() : this.#textFont();
      this.#widths.set(key, (width = this.#pen.measureText(text).width));
    }
    return width;
  }

  /** @param {Item} item @returns {[text: number, rule: number]} */
  measure = (item) => [
    item.line.tokens.reduce((sum, [, text]) => sum + this.#width(text, false), 0),
    item.rule ? this.#width(item.rule, true) : 0,
  ];

  /**
   * @param {Layout} layout
   * @param {Camera} camera
   * @param {Node | null} selected
   * @param {Node | null} pointed
   */
  draw(layout, { x, y, zoom }, selected, pointed) {
    const [pen, { clientWidth, clientHeight }, density] = [this.#pen, this.canvas, devicePixelRatio];
    const [width, height] = [Math.round(clientWidth * density), Math.round(clientHeight * density)];
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    pen.resetTransform();
    pen.clearRect(0, 0, width, height);
    pen.setTransform(zoom * density, 0, 0, zoom * density, x * density, y * density);
    Object.assign(pen, { textBaseline: "middle", lineWidth: Math.max(1.25, 0.75 / zoom) });
    const [left, right] = [-x / zoom, (clientWidth - x) / zoom];
    const [top, bottom] = [-y / zoom - 2 * ROW, (clientHeight - y) / zoom + 2 * ROW];
    const inView = layout.shown.filter(
      (node) => node.y > top && node.y < bottom && node.x + node.right > left && node.x + node.left < right,
    );
    this.#lines(layout, inView);
    if (!layout.isProof && zoom >= LEGIBLE) inView.forEach((node) => this.#box(node, "sunken"));
    if (pointed) this.#box(pointed, "accent-wash");
    if (selected) this.#box(selected, "redex");
    if (zoom < LEGIBLE) return this.#stripes(inView, zoom);
    this.#texts(inView, left, right);
    this.#labels(layout, inView);
  }

  /** @param {Layout} layout @param {Node[]} nodes */
  #lines(layout, nodes) {
    const pen = this.#pen;
    for (const node of nodes) {
      pen.beginPath();
      if (node.hasBar) {
        pen.moveTo(node.x + node.bar[0], node.y - ROW / 2);
        pen.lineTo(node.x + node.bar[1], node.y - ROW / 2);
      } else if (!layout.isProof && !node.isFolded) {
        for (const child of node.children) {
          pen.moveTo(...layout.knob(node));
          pen.lineTo(child.x, child.y - ROW / 2 + 4);
        }
      }
      pen.strokeStyle = this.#style(layout.isProof ? ink(node, "ink") : "edge");
      pen.stroke();
    }
  }

  /** @param {Node} node @param {string} colour */
  #box(node, colour) {
    this.#pen.fillStyle = this.#style(colour);
    this.#pen.beginPath();
    this.#pen.roundRect(node.x - node.textWidth / 2 - 7, node.y - ROW / 2 + 4, node.textWidth + 14, ROW - 8, 6);
    this.#pen.fill();
  }

  /** @param {Node[]} nodes @param {number} zoom */
  #stripes(nodes, zoom) {
    this.#pen.fillStyle = this.#style("edge");
    for (const { x, y, textWidth } of nodes) {
      this.#pen.fillRect(
        x - textWidth / 2,
        y - FONT / 3,
        Math.max(textWidth, 1 / zoom),
        Math.max(FONT / 1.5, 1 / zoom),
      );
    }
  }

  /** @param {Node[]} nodes @param {number} left @param {number} right */
  #texts(nodes, left, right) {
    this.#pen.font = this.#textFont();
    for (const node of nodes) {
      let x = node.x - node.textWidth / 2;
      for (const [name, text] of node.line.tokens) {
        const width = this.#width(text, false);
        if (x + width > left && x < right) {
          this.#pen.fillStyle = this.#style(name) || this.#style("ink");
          this.#pen.fillText(text, x, node.y + 1);
        }
        x += width;
      }
    }
  }

  /** The rules' names, the knobs, and how much each fold hides. @param {Layout} layout @param {Node[]} nodes */
  #labels(layout, nodes) {
    const pen = this.#pen;
    pen.font = this.#ruleFont();
    for (const node of nodes) {
      pen.fillStyle = this.#style(ink(node, "accent"));
      if (node.rule) pen.fillText(node.rule, node.x + node.bar[1] + 6, node.y - ROW / 2);
      if (node.children.length === 0) continue;
      const [x, y] = layout.knob(node);
      if (node.isFolded && layout.isProof) pen.fillText(`⋮ ${node.size - 1}`, node.x - 3, node.y - ROW);
      else if (node.isFolded) pen.fillText(String(node.size - 1), x + 1.4 * KNOB, y + 1);
      this.#knob(x, y, node.isFolded);
    }
  }

  /** @param {number} x @param {number} y @param {boolean} isFolded */
  #knob(x, y, isFolded) {
    const pen = this.#pen;
    pen.fillStyle = this.#style(isFolded ? "accent" : "line");
    pen.beginPath();
    pen.arc(x, y, KNOB - 1, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = this.#style(isFolded ? "surface" : "faint");
    pen.fillRect(x - 3.5, y - 0.75, 7, 1.5);
    if (isFolded) pen.fillRect(x - 0.75, y - 3.5, 1.5, 7);
  }
}

/** The colour of a node's bar or rule. @param {Node} node @param {string} usual */
function ink({ status = "holds" }, usual) {
  if (status === "holds") return usual;
  return { cut: "faint", unfinished: "warning" }[status] ?? "error";
}
