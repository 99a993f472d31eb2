// Errors and warnings: place, cause and hint.

import { say } from "./about.js";
import { h } from "./dom.js";
import { state } from "./state.js";

/** @import { Label, Problem, Range } from "./types.js" */

/** How many characters of a long line are shown on each side of a place, and of the place itself. */
const CONTEXT = 100;

/** Asks the page to put the caret at a place. @param {Problem} problem @param {Range | null | undefined} range */
function visit({ editor }, range) {
  if (editor && range) dispatchEvent(new CustomEvent("visit", { detail: { editor, range } }));
}

/** @param {Problem} problem */
export function problemCard(problem) {
  const { severity, code, message, place, range, label, related = [], calls = [], notes = [], hints } = problem;
  const kind = severity === "error" ? say("error") : say("warning");
  const remark = (/** @type {string} */ word, /** @type {string} */ text) =>
    h("p", { class: "remark" }, h("b", {}, word), h("span", {}, quoted(text)));
  const call = (/** @type {Label} */ { message, place }) =>
    remark(say("note"), place ? `${message} (${say("line", { line: place.line })})` : message);
  return h(
    "article",
    { class: `problem is-${severity}` },
    h("h3", {}, h("span", { class: "badge" }, `${kind} · ${code}`), h("span", {}, quoted(message))),
    place && excerpt(problem, { message: label ?? "", place, range }),
    related.map((other) => excerpt(problem, other)),
    notes.map((note) => remark(say("note"), note)),
    calls.map(call),
    hints.map((hint) => remark(say("hint"), hint)),
  );
}

/** A problem on one line, which leads to its place. @param {Problem} problem */
export function problemLine(problem) {
  return h(
    "button",
    { class: `problem-line is-${problem.severity}`, click: () => visit(problem, problem.range) },
    problem.place && h("b", {}, say("line", { line: problem.place.line })),
    h("span", {}, quoted(problem.message)),
  );
}

/** The line that a label is about, with its stretch underlined. @param {Problem} problem @param {Label} label */
function excerpt(problem, { message, place, range }) {
  const remark = message && h("span", { class: "label" }, quoted(message));
  if (!problem.editor || !range) return h("p", { class: "remark" }, place && `${place.file}:${place.line} `, remark);
  const [text, [start, end]] = [state[problem.editor], range];
  const before = text
    .slice(Math.max(0, start - CONTEXT), start)
    .replace(/^.*\n/s, "")
    .trimStart();
  const [inside, ...rest] = text.slice(start, Math.min(end, start + CONTEXT)).split("\n");
  const after = rest.length > 0 || end > start + CONTEXT ? " …" : text.slice(end, end + CONTEXT).split("\n")[0];
  return h(
    "button",
    { class: "excerpt", title: say("go-to-place"), click: () => visit(problem, range) },
    h("span", { class: "line-number" }, String(place?.line ?? "")),
    h("code", {}, before, h("span", { class: `has-${problem.severity}` }, inside || "\u00a0"), after),
    remark,
  );
}

/** A message, with what it has between backquotes set as code. @param {string} text */
export function quoted(text) {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 === 1 ? h("code", {}, part) : part));
}

/** What a view says when it has nothing to show. @param {string} title @param {string} advice */
export function emptyState(title, advice) {
  return h("div", { class: "empty" }, h("h2", {}, title), h("p", {}, quoted(advice)));
}
