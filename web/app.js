// Puts the page together, and draws it again whenever its state changes.

import { about, say } from "./about.js";
import { h, iconButton } from "./dom.js";
import { firstExample, header, pickers, updateHeader } from "./header.js";
import { splitter } from "./splitter.js";
import { listen, state, update } from "./state.js";
import { tabs } from "./tabs.js";
import { derivationView } from "./views/derivation.js";
import { bytecodeView, desugaredView } from "./views/listings.js";
import { markingView } from "./views/marking.js";
import { resultView } from "./views/result.js";
import { rulesView } from "./views/rules.js";
import { stepsView } from "./views/steps.js";
import { syntaxView } from "./views/syntax.js";
import { editors, light, rereadWorkspace, updateWorkspace, workspace } from "./workspace.js";

/** @import { EditorName, Range } from "./types.js" */
/** @import { View } from "./views/view.js" */

/** How many milliseconds typing must pause before the open view runs the program again. */
const PAUSE = 350;

/** @type {[id: string, name: string, view: View][]} */
const VIEWS = [
  ["result", say("result"), resultView],
  ["steps", say("steps"), stepsView],
  ["derivation", say("derivation"), derivationView],
  ["syntax", say("syntax"), syntaxView],
  ["desugared", say("desugared"), desugaredView],
  ["bytecode", say("bytecode"), bytecodeView],
  ["rules", say("rules"), rulesView],
];

const panel = h(
  "div",
  { id: "view", tabindex: -1 },
  VIEWS.map(([, , view]) => view.element),
);
const viewTabs = tabs(
  say("views"),
  panel,
  VIEWS.map(([id, name]) => [id, name]),
  (view) => update({ view }),
);
const hider = iconButton("panel", say("hide-editor"), () => showEditor(main.classList.contains("no-editor")));
const viewBar = h("div", { class: "view-bar" }, hider, viewTabs.element);
const main = h("main", {}, workspace, splitter, h("section", { class: "output" }, viewBar, panel, markingView.element));

/** @type {View | undefined} */
let open;

/** @param {boolean} isShown */
function showEditor(isShown) {
  main.classList.toggle("no-editor", !isShown);
  hider.setAttribute("aria-pressed", String(!isShown));
}

/** @param {typeof state} before */
function draw(before) {
  const [id, , chosen] = VIEWS.find(([id]) => id === state.view) ?? VIEWS[0];
  const view = state.mode === "check" ? markingView : chosen;
  if (state.mode !== before.mode) showEditor(true);
  main.dataset.mode = state.mode;
  viewBar.hidden = panel.hidden = view === markingView;
  main.classList.toggle("is-about-item", view.isAboutItem);
  updateHeader();
  updateWorkspace();
  viewTabs.show(id);
  if (view !== open) {
    open?.close();
    light(null);
    open = view;
  }
  const isTyping = document.activeElement?.matches("textarea, input:not([type])");
  view.update(isTyping ? PAUSE : 0);
}

addEventListener("visit", (event) => {
  const { editor, range } = /** @type {CustomEvent<{ editor: EditorName, range: Range }>} */ (event).detail;
  if (editor === "definition") update({ mode: "define" });
  showEditor(true);
  editors[editor].select(range);
});

addEventListener("retry", () => {
  rereadWorkspace();
  update({});
});

workspace.prepend(pickers);
document.body.append(header, main, h("div", { class: "toasts", role: "status" }));
listen(draw);
showEditor(true);
const usual = about.examples[0].group;
update(state.lang || state.program ? { lang: state.lang || usual } : firstExample(usual));
