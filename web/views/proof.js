// A derivation tree with its legend.

import { say } from "../about.js";
import { fill, h } from "../dom.js";
import { abbreviations } from "../printed.js";
import { TreeViewer } from "../tree/viewer.js";

/** @import { Forest, Judgement, Range } from "../types.js" */
/** @import { Item } from "../tree/layout.js" */

/** A legend of no more entries than this starts open. */
const SHORT_LEGEND = 4;

/** @param {(range: Range | null | undefined) => void} light */
export function proof(light) {
  const [viewer, footer] = [new TreeViewer(say("derivation"), true, light), h("div", { class: "footer" })];
  return {
    element: h("div", { class: "proof" }, viewer.element, footer),
    /** @param {Forest} forest */
    show({ derivations, legend }) {
      // The last of several trees is the one that the others lead to, so it goes at the foot.
      const nodes = derivations.toReversed().flatMap(({ nodes }) => nodes);
      const isCut = nodes.some(({ outcome, elided }) => elided || outcome === "cut");
      viewer.show(withConditions(nodes), legend);
      const cut = isCut && h("p", { class: "aside" }, say("tree-cut", { count: nodes.length }));
      fill(footer, cut, abbreviations(legend, legend.length <= SHORT_LEGEND));
    },
  };
}

/** The judgements, with the side conditions of each as leaves after its premises. @param {Judgement[]} nodes */
function withConditions(nodes) {
  const [items, owed] = [/** @type {Item[]} */ ([]), /** @type {Item[]} */ ([])];
  for (const { depth, conclusion, rule, conditions, outcome, elided, range } of nodes) {
    while ((owed.at(-1)?.depth ?? 0) > depth) items.push(...owed.splice(-1));
    items.push({ depth, line: conclusion, rule, hasBar: true, status: elided ? "cut" : outcome, range });
    owed.push(...conditions.map((line) => ({ depth: depth + 1, line, range })).reverse());
  }
  return items.concat(owed.reverse());
}
