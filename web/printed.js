// Terms, rules and legends as the server printed them.

import { say } from "./about.js";
import { h } from "./dom.js";

/** @import { Legend, Line, Rule } from "./types.js" */

/** @param {Line} line */
export function printed({ tokens, marked: [start, end] = [0, 0] }) {
  const spans = tokens.map(([name, text]) => h("span", { class: name }, text));
  if (start >= end) return h("code", { class: "printed" }, spans);
  const [first, text] = [spans[start], tokens[start][1]];
  first.textContent = text.trimStart();
  const mark = h("mark", {}, spans.slice(start, end));
  return h("code", { class: "printed" }, spans.slice(0, start), text.startsWith(" ") && " ", mark, spans.slice(end));
}

/**
 * The entries of a legend that some texts use, and those that these use in turn.
 * @param {Map<string, Line>} legend
 * @param {string[]} texts
 * @returns {Legend}
 */
export function usedBy(legend, texts) {
  const words = (/** @type {string} */ text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const names = new Set(texts.flatMap(words).filter((word) => legend.has(word)));
  const used = [];
  for (const name of names) {
    const term = legend.get(name) ?? { tokens: [] };
    used.push({ name, term });
    for (const word of words(textOf(term))) if (legend.has(word)) names.add(word);
  }
  return used;
}

/** @param {string} text @returns {Line} */
export function plain(text) {
  return { tokens: [["name", text]] };
}

/** @param {Line} line */
export function textOf({ tokens }) {
  return tokens.map(([, text]) => text).join("");
}

/** A rule, or one use of it, over its bar. @param {Rule} rule */
export function inference({ name, premises, conclusion }) {
  return h(
    "div",
    { class: "inference" },
    h("div", { class: "premises" }, premises.map(judgement)),
    h("span", { class: "rule-name" }, name),
    h("div", { class: "conclusion" }, judgement(conclusion)),
  );
}

/** A line that breaks before its arrow, if it must break: the first arrow outside any brackets. @param {Line} line */
function judgement({ tokens }) {
  let depth = 0;
  const arrow = tokens.findIndex(([, text]) => {
    depth += Number(/[([{⟨]/.test(text)) - Number(/[)\]}⟩]/.test(text));
    return depth === 0 && /^ [⇓⇝→⇒]/.test(text);
  });
  const sides = arrow < 0 ? [tokens] : [tokens.slice(0, arrow), tokens.slice(arrow)];
  return h(
    "div",
    { class: "judgement" },
    sides.map((side) => printed({ tokens: side })),
  );
}

/** Names, and what each stands for. @param {Legend} legend */
export function meanings(legend) {
  return h(
    "dl",
    { class: "meanings" },
    legend.map(({ name, term }) => h("div", {}, h("dt", {}, name), h("dd", {}, printed(term)))),
  );
}

/** The abbreviations of long terms, if there are any. @param {Legend} legend @param {boolean} open */
export function abbreviations(legend, open) {
  const summary = h("summary", {}, say("legend", { count: legend.length }));
  // A large tree has thousands, which are built only if someone looks.
  const build = () => details.open && details.children.length === 1 && details.append(meanings(legend));
  const details = h("details", { class: "legend", open, toggle: build }, summary);
  build();
  return legend.length > 0 && details;
}

/**
 * How many items two sequences share at their start, and how many more at their end.
 * @param {ArrayLike<string>} one
 * @param {ArrayLike<string>} other
 */
export function commonEnds(one, other) {
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one[head] === other[head]) head++;
  while (head + tail < shorter && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return [head, tail];
}
