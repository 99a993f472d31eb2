// What the program gives.

import { say } from "../about.js";
import { fill, h } from "../dom.js";
import { problemCard } from "../problems.js";
import { update } from "../state.js";
import { programFields } from "../workspace.js";
import { View } from "./view.js";

/** @import { Result } from "../types.js" */

/** An answer longer than this is set in ordinary type. */
const SHORT = 60;

const body = h("div", { class: "page" });

/** @param {[string, string][]} rows @param {string} sign */
function assignments(rows, sign) {
  return h(
    "table",
    { class: "variables" },
    rows.map(([name, value]) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, name),
        h("td", { class: "sign" }, sign),
        h("td", { class: "number" }, value),
      ),
    ),
  );
}

/** @param {Result} result */
function outcome({ state, value = "", type, error }) {
  if (error) return problemCard(error);
  const variables = Object.entries(state ?? {});
  if (state) return variables.length > 0 ? assignments(variables, "=") : h("p", { class: "aside" }, say("empty-state"));
  return h(
    "p",
    { class: value.length > SHORT ? "value is-long" : "value" },
    value,
    type && h("span", { class: "type" }, ` : ${type}`),
  );
}

/** @param {Result} result */
function trace({ trace, is_trace_cut: isCut }) {
  const summary = isCut ? say("trace-cut", { count: trace.length }) : say("trace", { count: trace.length });
  return trace.length > 0 && h("details", {}, h("summary", {}, summary), assignments(trace, "←"));
}

/** @param {Result} result @param {number} at @param {Result[]} all */
function section(result, at, all) {
  const kind = result.state ? say("final-state") : result.error ? say("result") : say("value");
  const title = result.name ?? (all.length > 1 ? say("item-of", { item: at + 1, total: all.length }) : kind);
  const watch = () => update({ view: "steps", item: String(at), step: "1" });
  return h(
    "section",
    { class: "outcome" },
    h("div", { class: "heading" }, h("h2", {}, title), h("button", { class: "quiet", click: watch }, say("watch"))),
    outcome(result),
    trace(result),
  );
}

export const resultView = new View({
  name: "result",
  verb: "run",
  fields: programFields,
  body,
  show(/** @type {{ results: Result[], warnings: import("../types.js").Problem[] }} */ { results, warnings }) {
    fill(body, results.map(section), warnings.map(problemCard));
    return results.flatMap(({ error }) => error ?? []);
  },
});
