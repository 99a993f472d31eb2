// A derivation written by hand, marked line by line.

import { say } from "../about.js";
import { fill, h } from "../dom.js";
import { emptyState, problemCard } from "../problems.js";
import { OWN, state } from "../state.js";
import { editors } from "../workspace.js";
import { exportButtons } from "./exports.js";
import { proof } from "./proof.js";
import { View } from "./view.js";

/** @import { Forest, Mark, Problem, Token } from "../types.js" */
/** @typedef {{ tokens: Token[], marks: Mark[], problems: Problem[], is_right: boolean, forest: Forest }} Marking */

const verdict = h("div", { class: "verdict", role: "status" });
const remarks = h("div", { class: "failure" });
const tree = proof((range) => editors.derivation.light(range));

function fields() {
  const { derivation, against, definition, lang } = state;
  return { derivation, against, definition: definition || undefined, language: lang === OWN ? undefined : lang };
}

/** @param {Marking} marking */
function tally({ marks, is_right: isRight }) {
  const count = (/** @type {string} */ wanted) => marks.filter(({ mark }) => mark === wanted).length;
  const [right, wrong, unfinished] = ["right", "wrong", "unfinished"].map(count);
  const isUnfinished = wrong === 0 && unfinished > 0;
  verdict.dataset.mark = isRight ? "right" : isUnfinished ? "unfinished" : "wrong";
  fill(
    verdict,
    h("h2", {}, isRight ? say("verdict-right") : isUnfinished ? say("verdict-unfinished") : say("verdict-wrong")),
    h("span", { class: "aside" }, say("tally", { right, wrong, unfinished })),
  );
}

/** The trees with each node's mark and line, if every line became a node. @param {Marking} marking */
function withMarks({ forest, marks }) {
  const nodes = forest.derivations.flatMap(({ nodes }) => nodes);
  if (nodes.length !== marks.length) return forest;
  const outcomes = /** @type {Record<string, string>} */ ({ right: "holds", wrong: "fails", unfinished: "unfinished" });
  marks.forEach(({ mark, range }, at) => Object.assign(nodes[at], { outcome: outcomes[mark], range }));
  return forest;
}

export const markingView = new View({
  name: "marking",
  verb: "check",
  fields,
  body: h("div", {}, h("div", { class: "toolbar" }, verdict, exportButtons("check", fields)), remarks, tree.element),
  nothing: () => state.derivation.trim() === "" && emptyState(say("no-derivation"), say("no-derivation-advice")),
  hear(/** @type {Partial<Marking> & { error?: Problem }} */ { tokens = [], marks = [], problems = [], error }) {
    editors.derivation.setTokens(tokens, marks);
    editors.derivation.underline((error ? [error] : problems).filter(({ editor }) => editor === "derivation"));
  },
  show(/** @type {Marking} */ marking) {
    tally(marking);
    fill(remarks, marking.problems.map(problemCard));
    tree.element.hidden = marking.forest.derivations.length === 0;
    tree.show(withMarks(marking));
  },
});
