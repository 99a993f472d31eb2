// Where each node of a tree goes. Nothing here recurses, since a long run is a deep tree.

/** @import { Line, Range } from "../types.js" */

/**
 * A node as a view gives it. A tree is a list of them, each before its children.
 * @typedef {object} Item
 * @property {number} depth
 * @property {Line} line
 * @property {string | null} [rule] the name beside its bar
 * @property {boolean} [hasBar] it is a judgement, and not a side condition or a piece of syntax
 * @property {string} [status] `holds`, or how it doesn't
 * @property {Range | null} [range] its place in the source
 */

/**
 * A node with its place: `x` is the middle of its text, and `bar` the ends of its bar from there.
 * @typedef {Item & {
 *   parent: Node | null, children: Node[], size: number, isFolded: boolean,
 *   textWidth: number, ruleWidth: number, x: number, y: number, bar: Range,
 *   left: number, right: number, shift: number,
 * }} Node
 */

// In the tree's own units, which are pixels when it is not zoomed.
export const FONT = 16;
export const ROW = 34;
export const KNOB = 8;
const GAP = 26;

/** A large tree starts with about this many nodes unfolded at most. */
const MOST_AT_FIRST = 200;

export class Layout {
  /** @type {Node[]} */
  nodes = [];
  /** The nodes that no fold hides. @type {Node[]} */
  shown = [];
  bounds = { left: 0, top: 0, right: 0, bottom: 0 };

  /**
   * @param {Item[]} items
   * @param {boolean} isProof it grows upwards from bars, and not downwards along edges
   * @param {(item: Item) => [text: number, rule: number]} measure
   */
  constructor(items, isProof, measure) {
    this.isProof = isProof;
    const path = /** @type {Node[]} */ ([]);
    for (const item of items) {
      const [[textWidth, ruleWidth], parent] = [measure(item), path[item.depth - 1] ?? null];
      /** @type {Node} */
      const node = {
        depth: item.depth,
        line: item.line,
        rule: item.rule,
        hasBar: item.hasBar,
        status: item.status,
        range: item.range,
        parent,
        children: [],
        size: 1,
        isFolded: false,
        textWidth,
        ruleWidth,
        x: 0,
        y: 0,
        bar: [0, 0],
        left: 0,
        right: 0,
        shift: 0,
      };
      parent?.children.push(node);
      this.nodes.push((path[item.depth] = node));
    }
    for (const node of this.nodes.toReversed()) if (node.parent) node.parent.size += node.size;
    this.roots = this.nodes.filter((node) => !node.parent);
    this.place();
  }

  /** Folds every node from this depth on. @param {number} depth */
  foldFrom(depth) {
    for (const node of this.nodes) node.isFolded = node.depth >= depth && node.children.length > 0;
    this.place();
  }

  /** Unfolds what fits in a width and a height, nearest the root first. @param {number} width @param {number} height */
  foldToFit(width, height) {
    const fits = () => this.bounds.right - this.bounds.left <= width && this.bounds.bottom - this.bounds.top <= height;
    if (fits()) return;
    this.foldFrom(1);
    // What went wrong is what the reader came for, so it shows whether it fits or not.
    for (const node of this.nodes.length > MOST_AT_FIRST ? [] : this.nodes.toReversed()) {
      const isWanted = (node.status ?? "holds") !== "holds" || (!node.isFolded && node.children.length > 0);
      if (node.parent && isWanted) node.parent.isFolded = false;
    }
    const waiting = this.roots.flatMap(({ children }) => children);
    for (const node of waiting) {
      if (!node.isFolded || this.shown.length > MOST_AT_FIRST) continue;
      node.isFolded = false;
      this.place();
      if (fits()) waiting.push(...node.children.slice(0, MOST_AT_FIRST));
      else node.isFolded = true;
    }
    this.place();
  }

  place() {
    this.shown = [];
    for (let at = 0; at < this.nodes.length; at += this.nodes[at].isFolded ? this.nodes[at].size : 1) {
      this.shown.push(this.nodes[at]);
    }
    for (const node of this.shown.toReversed()) this.#measure(node);
    let [left, right, top, bottom] = [0, 0, 0, 0];
    for (const node of this.shown) {
      const { parent } = node;
      // Several proofs stand one over the other, the first lowest.
      node.y = parent ? parent.y + (this.isProof ? -ROW : 1.7 * ROW) : node === this.roots[0] ? 0 : top - 2.5 * ROW;
      node.x = parent ? parent.x + node.shift : 0;
      [left, right] = [Math.min(left, node.x + node.left), Math.max(right, node.x + node.right)];
      [top, bottom] = [Math.min(top, node.y), Math.max(bottom, node.y)];
    }
    const [above, below] = this.isProof ? [1.5, 0.5] : [0.5, 1.5];
    this.bounds = { left, right, top: top - above * ROW, bottom: bottom + below * ROW };
  }

  /** Puts subtrees side by side from 0, and gives their width. @param {Node[]} nodes @param {number} gap */
  #lineUp(nodes, gap) {
    let end = 0;
    for (const node of nodes) {
      node.shift = end - node.left;
      end = node.shift + node.right + gap;
    }
    return end - gap;
  }

  /** Finds how far a subtree reaches on each side of its root, once its children's are known. @param {Node} node */
  #measure(node) {
    const children = node.isFolded ? [] : node.children;
    let [half, left, right] = [node.textWidth / 2 + (this.isProof ? 3 : 10), 0, 0];
    if (children.length > 0) {
      const width = this.#lineUp(children, this.isProof ? GAP : GAP / 2);
      const [first, last] = [children[0], children[children.length - 1]];
      const from = first.shift - (this.isProof ? first.textWidth / 2 : 0);
      const to = last.shift + (this.isProof ? last.textWidth / 2 : 0);
      for (const child of children) child.shift -= (from + to) / 2;
      [left, right] = [-(from + to) / 2, width - (from + to) / 2];
      if (this.isProof) half = Math.max(half, (to - from) / 2);
    }
    node.bar = [-half, half];
    node.left = Math.min(left, -half - (this.isProof && node.children.length > 0 ? 2.5 * KNOB : 0));
    node.right = Math.max(right, half + (node.ruleWidth && node.ruleWidth + 6));
  }

  /** The middle of the knob that folds a node. @param {Node} node @returns {Range} */
  knob(node) {
    return this.isProof ? [node.x + node.bar[0] - 1.5 * KNOB, node.y - ROW / 2] : [node.x, node.y + ROW / 2 + KNOB / 2];
  }

  /** The node at a point, and whether the point is on what folds it. @param {Range} point */
  find([x, y]) {
    const near = this.shown.filter((node) => Math.abs(y - node.y) < 1.5 * ROW);
    const isOnKnob = (/** @type {Node} */ node) => {
      const [knobX, knobY] = this.knob(node);
      const isOnDots = this.isProof && node.isFolded && Math.hypot(x - node.x, y - node.y + ROW) < ROW / 2;
      return isOnDots || (node.children.length > 0 && Math.hypot(x - knobX, y - knobY) < 1.5 * KNOB);
    };
    const isOn = (/** @type {Node} */ node) =>
      (Math.abs(y - node.y) < ROW / 2 && Math.abs(x - node.x) < node.textWidth / 2 + 8) ||
      (Math.abs(y - node.y + ROW / 2) < ROW / 3 &&
        x > node.x + node.bar[1] &&
        x < node.x + node.bar[1] + node.ruleWidth);
    const folding = near.find(isOnKnob);
    return { node: folding ?? near.find(isOn) ?? null, folds: folding !== undefined };
  }
}
