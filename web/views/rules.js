// The language's grammar and rules, as a sheet.

import { say } from "../about.js";
import { fill, h } from "../dom.js";
import { inference, meanings, printed } from "../printed.js";
import { quoted } from "../problems.js";
import { languageFields } from "../workspace.js";
import { exportButtons } from "./exports.js";
import { View } from "./view.js";

/** @import { Legend, Line, Rule } from "../types.js" */
/** @typedef {{ form: Line, means: string, precedence: number | null, groups: string | null, runtime: boolean }} Form */

/**
 * @typedef {object} Sheet
 * @property {string} title
 * @property {{ metavariables: Line, description: string, productions: Form[] }[]} grammar
 * @property {{ metavariables: Line, forms: Line[] }[]} values
 * @property {Line[]} finals
 * @property {Rule[]} sugar
 * @property {{ name: string, form: Line, rules: Rule[] }[]} judgements
 * @property {Rule[]} functions
 * @property {Legend} library
 */

/** @type {Sheet | undefined} */
let sheet;

const page = h("div", { class: "page", tabindex: 0 });
const search = h("input", {
  type: "search",
  placeholder: say("find-rule"),
  "aria-label": say("find-rule"),
  input: draw,
});

/** @param {string} title @param {import("../dom.js").Child[]} content @param {Line} [form] */
function section(title, content, form) {
  return (
    content.length > 0 && h("section", { "aria-label": title }, h("h2", {}, title, " ", form && printed(form)), content)
  );
}

/** @param {Rule[]} rules */
function gallery(rules) {
  return rules.length > 0 ? [h("div", { class: "gallery" }, rules.map(inference))] : [];
}

/** @param {Form} production */
function remark({ precedence: level, groups, runtime }) {
  const grouping = groups === "left" ? say("groups-left") : groups && say("groups-right");
  return [level !== null && say("level", { level }), grouping, runtime && say("runtime")].filter(Boolean).join(", ");
}

/** @param {Sheet["grammar"][0]} category */
function drawCategory({ metavariables, description, productions }) {
  return h(
    "div",
    { class: "category" },
    h("h3", {}, printed(metavariables), h("span", { class: "aside" }, quoted(description))),
    h(
      "table",
      {},
      productions.map((production, at) =>
        h(
          "tr",
          {},
          h("td", { class: "sign" }, at === 0 ? "::=" : "|"),
          h("td", {}, printed(production.form)),
          h("td", { class: "aside" }, h("b", {}, production.means), " ", remark(production)),
        ),
      ),
    ),
  );
}

/** @param {Node} name @param {string} sign @param {Line[]} forms */
function alternatives(name, sign, forms) {
  return h(
    "p",
    { class: "alternatives" },
    name,
    forms.map((form, at) => h("span", {}, h("span", { class: "sign" }, at === 0 ? sign : "| "), printed(form))),
  );
}

/** @param {Rule} clause */
function drawClause({ conclusion, premises }) {
  return h(
    "p",
    { class: "clause" },
    printed(conclusion),
    premises.map((premise) => h("span", {}, h("span", { class: "aside" }, `${say("when")} `), printed(premise))),
  );
}

/** The whole sheet or, while a name is searched for, only the rules that have it. */
function draw() {
  if (!sheet) return;
  const { title, grammar, values, finals, sugar, judgements, functions, library } = sheet;
  const wanted = search.value.trim().toLowerCase();
  const found = (/** @type {Rule[]} */ rules) => rules.filter(({ name }) => name.toLowerCase().includes(wanted));
  const rules = [
    ...judgements.map(({ name, form, rules }) => section(say("judgement", { name }), gallery(found(rules)), form)),
    section(say("sugar"), gallery(found(sugar))),
    section(say("functions"), found(functions).map(drawClause)),
  ];
  if (wanted) return fill(page, rules.some(Boolean) ? rules : h("p", { class: "aside" }, say("no-such-rule")));
  const results = values.map(({ metavariables, forms }) => alternatives(printed(metavariables), "::= ", forms));
  if (finals.length > 0) results.push(alternatives(h("span", { class: "aside" }, say("finals")), "", finals));
  const sections = [
    section(say("grammar"), [h("div", { class: "categories" }, grammar.map(drawCategory))]),
    section(say("values"), results),
    ...rules,
    section(say("library"), library.length > 0 ? [meanings(library)] : []),
  ].filter((part) => part !== false);
  const contents = sections.map((part) =>
    h("button", { class: "quiet", click: () => part.scrollIntoView() }, part.getAttribute("aria-label")),
  );
  fill(page, h("p", { class: "title" }, quoted(title)), h("div", { class: "contents" }, contents), sections);
}

export const rulesView = new View({
  name: "rules",
  verb: "rules",
  fields: languageFields,
  nothing: () => false,
  body: h("div", {}, h("div", { class: "toolbar" }, search, exportButtons("rules", languageFields)), page),
  show(/** @type {Sheet} */ answer) {
    sheet = answer;
    draw();
  },
});
