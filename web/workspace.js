// The three editors, kept coloured and underlined as one types.

import { say } from "./about.js";
import { Feed } from "./api.js";
import { field, fill, h, setOptions } from "./dom.js";
import { Editor } from "./editor.js";
import { problemLine } from "./problems.js";
import { OWN, count, state, update } from "./state.js";

/** @import { EditorName, Language, Problem, Range, Reading } from "./types.js" */

/** How many milliseconds typing must pause before the text is read again. */
const PAUSE = 120;

/** What judgements and rules need, and keyboards lack. */
const SYMBOLS = [..."⟨⟩⇓⇝→⇒⊢↦σερΓλ"];

/** What the last reading told of the language and the program. */
export const known = {
  /** @type {Language | undefined} */
  language: undefined,
  /** @type {(string | null)[]} */
  items: [],
};

export const editors = {
  program: new Editor(say("program"), say("program-placeholder"), (program) => update({ program })),
  derivation: new Editor(say("your-derivation"), say("derivation-placeholder"), (derivation) => update({ derivation })),
  definition: new Editor(say("your-definition"), "", (definition) => update({ definition })),
};

/** The problems of reading the program, and those that the open view met. @type {Record<string, Problem[]>} */
const found = { reading: [], view: [] };

const list = () => h("div", { class: "problem-lines", role: "status" });
const lists = { program: list(), definition: list() };

/** @param {"set" | "against"} key @param {string} placeholder */
function input(key, placeholder) {
  const element = h("input", {
    placeholder,
    spellcheck: "false",
    autocapitalize: "off",
    input: () => update({ [key]: element.value }),
  });
  return element;
}

const inputs = { set: input("set", "x = 0, y = 1"), against: input("against", say("against-placeholder")) };
const stateField = field(say("first-state"), inputs.set);
const itemPicker = h("select", { change: () => update({ item: itemPicker.value, step: "1" }) });

const itemField = field(say("item"), itemPicker);

/** @param {Editor} editor */
function palette(editor) {
  const buttons = SYMBOLS.map((symbol) => h("button", { tabindex: -1, click: () => editor.insert(symbol) }, symbol));
  // A keyboard has the ASCII spellings, so these take no stop of the Tab key.
  return h("div", { class: "palette", role: "group", "aria-label": say("symbols") }, buttons);
}

const panes = {
  definition: h(
    "div",
    { class: "pane definition" },
    h("h2", {}, say("your-definition")),
    editors.definition.element,
    palette(editors.definition),
    lists.definition,
  ),
  derivation: h(
    "div",
    { class: "pane derivation" },
    h("h2", {}, say("your-derivation")),
    editors.derivation.element,
    palette(editors.derivation),
    field(say("against"), inputs.against),
  ),
  program: h(
    "div",
    { class: "pane program" },
    h("div", { class: "heading" }, h("h2", {}, say("program")), itemField),
    editors.program.element,
    lists.program,
    stateField,
  ),
};

export const workspace = h("section", { class: "workspace", "aria-label": say("editor") }, Object.values(panes));

/** The fields of a question that name its language. */
export function languageFields() {
  return state.lang === OWN ? { definition: state.definition } : { language: state.lang };
}

/** The fields of a question about the whole program. */
export function programFields() {
  return { ...languageFields(), program: state.program, state: state.set };
}

/** The fields of a question about the chosen one of the file's programs. */
export function itemFields() {
  return { ...programFields(), item: count("item") };
}

/** Lights up a place in the program. @param {Range | null | undefined} range */
export function light(range) {
  editors.program.light(range);
}

/** Underlines what a view found wrong in the program, such as an error at run time. @param {Problem[]} problems */
export function underlineFound(problems) {
  found.view = problems;
  editors.program.underline([...found.reading, ...found.view].filter(({ editor }) => editor === "program"));
}

const programFeed = new Feed("read", (/** @type {Reading} */ { tokens = [], problems = [], language, items }) => {
  Object.assign(known, { language: language ?? known.language, items: items ?? known.items });
  found.reading = problems.filter(({ editor }) => editor === "program");
  editors.program.setTokens(tokens);
  underlineFound(found.view);
  fill(lists.program, found.reading.map(problemLine));
  // The controls that depend on what is known are drawn again.
  update({});
});

const definitionFeed = new Feed("define", (/** @type {Reading} */ { tokens = [], problems = [], language }) => {
  editors.definition.setTokens(tokens);
  editors.definition.underline(problems.filter(({ editor }) => editor === "definition"));
  const ready = language && h("p", { class: "ready" }, say("definition-ready", { id: language.id }));
  fill(lists.definition, problems.map(problemLine), ready);
});

export function updateWorkspace() {
  for (const name of /** @type {EditorName[]} */ (Object.keys(editors))) editors[name].setText(state[name]);
  for (const key of /** @type {const} */ (["set", "against"])) {
    if (inputs[key].value !== state[key]) inputs[key].value = state[key];
  }
  panes.definition.hidden = state.mode !== "define";
  panes.derivation.hidden = state.mode !== "check";
  panes.program.hidden = state.mode === "check";
  stateField.hidden = !known.language?.has_state && state.set === "";
  itemField.hidden = known.items.length < 2;
  const numbered = known.items.map((name, at) => name ?? say("item-of", { item: at + 1, total: known.items.length }));
  const item = Math.min(count("item"), numbered.length - 1);
  setOptions(
    itemPicker,
    numbered.map((name, at) => [String(at), name]),
    String(item),
  );
  if (state.mode !== "check") programFeed.want({ ...languageFields(), program: state.program }, PAUSE);
  if (state.mode === "define") definitionFeed.want({ definition: state.definition }, PAUSE);
}

/** Reads the texts again, as when the server is back. */
export function rereadWorkspace() {
  programFeed.forget();
  definitionFeed.forget();
}
