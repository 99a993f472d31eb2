// One step: the term before and after, the state with what changed, and the rule beside its instance.

import { say } from "../about.js";
import { fill, h, reveal } from "../dom.js";
import { abbreviations, commonEnds, inference, meanings, plain, printed, textOf, usedBy } from "../printed.js";
import { known, light } from "../workspace.js";

/** @import { Entry, Frame, Line } from "../types.js" */

/** How many of a step's rules are named at each end, once repeats are counted as one. */
const NAMED_RULES = 8;

/** A state with a longer value than this goes under the terms, and not beside them. */
const NARROW_VALUE = 36;

/**
 * @param {HTMLElement} box
 * @param {import("./frames.js").Loaded} loaded
 */
export function drawStep(box, { frame, legend, oldState }) {
  const { before, after, conclusion, instance, state } = frame;
  const { bindings } = instance;
  const lines = [before, after, conclusion, instance.conclusion, ...instance.premises];
  const texts = [...lines.flatMap((line) => (line ? textOf(line) : [])), ...bindings.map(({ term }) => term)];
  const values = [...(state ?? []), ...(state ? oldState : [])].map(({ value }) => value);
  fill(
    box,
    h("div", { class: "configuration" }, drawTerms(frame), state && drawState(state, oldState)),
    drawRule(frame),
    abbreviations(usedBy(legend, [...texts, ...values]), true),
  );
  for (const inner of box.querySelectorAll(".term, .entries")) reveal(inner, inner.querySelector("mark, .is-changed"));
  light(frame.range);
}

/** @param {Frame} frame */
function drawTerms({ before, after, conclusion, depth = 0, rules, rule, outcome }) {
  const by = h(
    "p",
    { class: "arrow" },
    h("span", { "aria-hidden": "true" }, before ? "↓" : ""),
    chips(rules, rule?.name),
  );
  if (conclusion) {
    by.append(h("span", { class: "aside" }, say("depth", { depth })));
    return h("section", {}, h("h2", {}, say("evaluating")), h("div", { class: "term" }, printed(conclusion)), by);
  }
  const failure = h("span", { class: "error" }, outcome === "stuck" ? say("stuck") : say("fails"));
  return (
    before &&
    h(
      "section",
      {},
      h("h2", {}, say("configuration")),
      h("div", { class: "term before" }, printed(before)),
      by,
      h("div", { class: "term after" }, after ? printed(markChange(before, after)) : failure),
    )
  );
}

/** The rules of a step's derivation, root first. @param {string[]} rules @param {string | undefined} main */
function chips(rules, main) {
  /** @type {[name: string, times: number][]} */
  const runs = [];
  for (const name of rules) {
    const last = runs.at(-1);
    if (last?.[0] === name) last[1]++;
    else runs.push([name, 1]);
  }
  if (runs.length > 2 * NAMED_RULES + 1) runs.splice(NAMED_RULES, runs.length - 2 * NAMED_RULES, ["…", 1]);
  return runs.map(([name, times]) =>
    h("span", { class: name === main ? "chip is-main" : "chip" }, times > 1 ? `${name} ×${times}` : name),
  );
}

/**
 * The term after a step, marked from where the redex began to where most of what followed it is found again.
 * @param {Line} before
 * @param {Line} after
 * @returns {Line}
 */
function markChange(before, after) {
  if (!before.marked) return after;
  const [old, texts] = [before, after].map(({ tokens }) => tokens.map(([, text]) => text.trim()));
  const [[start], following] = [commonEnds(old.slice(0, before.marked[0]), texts), old.slice(before.marked[1])];
  let [end, most] = [texts.length, 0];
  for (let at = texts.length - 1; at > start; at--) {
    const [found] = commonEnds(following, texts.slice(at));
    if (found > most) [end, most] = [at, found];
  }
  return { tokens: after.tokens, marked: [start, end] };
}

/** @param {Entry[]} state @param {Entry[]} oldState */
function drawState(state, oldState) {
  const old = new Map(oldState.map(({ name, value }) => [name, value]));
  const rows = state.map(({ name, value }) => {
    const was = old.get(name);
    old.delete(name);
    return h(
      "tr",
      { class: was === value ? undefined : "is-changed" },
      h("th", { scope: "row" }, name),
      h(
        "td",
        {},
        was !== undefined && was !== value && [h("del", {}, was), " → "],
        value,
        was === undefined && h("span", { class: "badge" }, say("new")),
      ),
    );
  });
  const gone = [...old].map(([name, was]) =>
    h("tr", {}, h("th", { scope: "row" }, h("del", {}, name)), h("td", {}, h("del", {}, was))),
  );
  const table =
    rows.length + gone.length > 0 ? h("table", {}, rows, gone) : h("p", { class: "aside" }, say("empty-map"));
  const title = known.language?.has_state ? say("state") : say("environment");
  const isWide = [...state, ...oldState].some(({ value }) => value.length > NARROW_VALUE);
  return h(
    "section",
    { class: isWide ? "state is-wide" : "state" },
    h("h2", {}, title),
    h("div", { class: "entries" }, table),
  );
}

/** @param {Frame} frame */
function drawRule({ rule, instance }) {
  const bindings = instance.bindings.map(({ name, term }) => ({ name, term: plain(term) }));
  return (
    rule &&
    h(
      "section",
      { class: "pair" },
      h("figure", {}, h("figcaption", {}, say("the-rule")), inference(rule)),
      h("figure", {}, h("figcaption", {}, say("its-instance")), inference({ name: "", ...instance })),
      bindings.length > 0 && h("div", { class: "where" }, h("h2", {}, say("where")), meanings(bindings)),
    )
  );
}
