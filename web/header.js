// The bar at the top: what to work on, and how the page looks.

import { about, say } from "./about.js";
import { copy, field, h, iconButton, setOptions, toast } from "./dom.js";
import { locale, prefer, size, theme } from "./preferences.js";
import { OWN, link, navigate, state, update } from "./state.js";
import { known } from "./workspace.js";

const SIZE_STEP = 12.5;

/** What is reset when the program is replaced. */
const FRESH = { step: "1", item: "0", of: "", set: "" };

/** @param {string} group */
const examplesOf = (group) => about.examples.filter((example) => example.group === group);

function offeredExamples() {
  if (state.mode === "check") return examplesOf("derivations");
  return examplesOf(state.mode === "define" || state.lang === OWN ? "definitions" : state.lang);
}

/** A language with its first example. @param {string} lang */
export function firstExample(lang) {
  return { ...FRESH, lang, program: examplesOf(lang)[0]?.text ?? state.program };
}

/** @param {string} lang */
function chooseLanguage(lang) {
  const isExample = about.examples.some(({ text, program }) => [text, program].includes(state.program));
  const mode = state.mode === "define" && lang !== OWN ? "program" : state.mode;
  // What someone wrote stays, since it may well be in the language that they have just chosen.
  navigate(isExample || state.program.trim() === "" ? { ...firstExample(lang), mode } : { ...FRESH, lang, mode });
}

/** @param {string} name */
function chooseExample(name) {
  const example = offeredExamples().find((offered) => offered.name === name);
  if (!example) return;
  const { group, text, program } = example;
  const old = group === "derivations" ? [state.derivation] : [state.program, ...(program ? [state.definition] : [])];
  const isOwnWork = (/** @type {string} */ written) =>
    written.trim() !== "" && !about.examples.some((any) => [any.text, any.program].includes(written));
  if (old.some(isOwnWork)) toast(say("replaced"));
  if (group === "derivations") navigate({ derivation: text, against: "" });
  else navigate(program ? { ...FRESH, lang: OWN, definition: text, program } : { ...FRESH, program: text });
}

/** @param {string} mode */
function chooseMode(mode) {
  if (mode !== "define") return update({ mode });
  const parent = about.languages.find(({ id }) => [known.language?.id, state.lang].includes(id)) ?? about.languages[0];
  const start = `paso 1\nlanguage ${say("own-id")}\nextends ${parent.id}\n\n# ${say("own-comment")}\n`;
  update({ mode, lang: OWN, definition: state.definition || start });
}

async function share() {
  toast((await copy(link())) ? say("link-copied") : say("cannot-copy"));
}

function switchLocale() {
  prefer("locale", locale() === "es" ? "en" : "es");
  link();
  location.reload();
}

const modes = [
  ["program", say("mode-program")],
  ["check", say("mode-check")],
  ["define", say("mode-define")],
].map(([mode, text]) => h("button", { value: mode, click: () => chooseMode(mode) }, text));
const languagePicker = h("select", { change: () => chooseLanguage(languagePicker.value) });
const examplePicker = h("select", { change: () => chooseExample(examplePicker.value) });
const languageField = field(say("language"), languagePicker);

/** The pickers, which stand over the editor. */
export const pickers = h("div", { class: "pickers" }, languageField, field(say("example"), examplePicker));

/** @param {string} text @param {string} label @param {() => void} click */
const textButton = (text, label, click) =>
  h("button", { class: "icon", title: label, "aria-label": label, click }, text);

export const header = h(
  "header",
  {},
  h("h1", {}, h("img", { src: "icon.svg", alt: "" }), "paso"),
  h("nav", { "aria-label": say("modes") }, modes),
  h(
    "div",
    { class: "settings" },
    iconButton("link", say("share"), share),
    textButton("A−", say("smaller"), () => prefer("size", size() - SIZE_STEP)),
    textButton("A+", say("larger"), () => prefer("size", size() + SIZE_STEP)),
    iconButton("theme", say("theme"), () => prefer("theme", theme() === "dark" ? "light" : "dark")),
    textButton(locale() === "es" ? "EN" : "ES", say("other-locale"), switchLocale),
  ),
);

export function updateHeader() {
  for (const button of modes) button.setAttribute("aria-pressed", String(button.value === state.mode));
  /** @type {[string, string][]} */
  const languages = about.languages.map(({ id, title }) => [id, title]);
  if (state.definition || state.lang === OWN) languages.push([OWN, say("your-definition")]);
  setOptions(languagePicker, languages, state.lang);
  languageField.hidden = state.mode === "check" && /^(language|lenguaje) /im.test(state.derivation);
  const offered = offeredExamples();
  const shown = offered.find(({ text }) => [state.program, state.derivation, state.definition].includes(text));
  /** @type {[string, string][]} */
  const names = offered.map(({ name }) => [name, name]);
  setOptions(examplePicker, shown ? names : [["", say("choose")], ...names], shown?.name ?? "");
}
