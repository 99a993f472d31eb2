// The derivation tree of a typing, an evaluation, a step or a whole run.

import { say } from "../about.js";
import { field, fill, h, setOptions, toast } from "../dom.js";
import { problemCard } from "../problems.js";
import { count, navigate, state, update } from "../state.js";
import { itemFields, known, light } from "../workspace.js";
import { exportButtons, fetchDocument } from "./exports.js";
import { proof } from "./proof.js";
import { View } from "./view.js";

/** @import { Forest, Problem } from "../types.js" */

/** @type {Record<string, string>} */
const KINDS = {
  typing: say("of-typing"),
  eval: say("of-eval"),
  run: say("of-run"),
  step: say("of-step"),
  desugar: say("of-desugar"),
};

const kindPicker = h("select", { change: () => update({ of: kindPicker.value }) });
const stepInput = h("input", {
  type: "number",
  min: 1,
  "aria-label": say("step"),
  input: () => stepInput.value && stepInput.validity.valid && update({ step: stepInput.value }),
});
const [tree, failure] = [proof(light), h("div", { class: "failure" })];

function fields() {
  return { ...itemFields(), of: state.of, step: state.of === "step" ? Math.max(1, count("step")) : undefined };
}

async function editByHand() {
  const derivation = await fetchDocument("derive", fields(), "outline");
  if (derivation === undefined) return;
  if (state.derivation.trim() !== "") toast(say("replaced"));
  navigate({ mode: "check", derivation, against: "" });
}

const exports = exportButtons("derive", fields);
exports.prepend(h("button", { click: editByHand }, say("edit-by-hand")));

export const derivationView = new View({
  name: "derivation",
  verb: "derive",
  fields,
  isAboutItem: true,
  toolbar: h("div", { class: "toolbar" }, field(say("tree-of"), kindPicker), stepInput, exports),
  body: h("div", {}, failure, tree.element),
  drawToolbar() {
    const derives = known.language?.derives ?? [];
    setOptions(
      kindPicker,
      derives.map((kind) => [kind, KINDS[kind]]),
      state.of || derives[0],
    );
    stepInput.hidden = state.of !== "step";
    if (document.activeElement !== stepInput) stepInput.value = String(Math.max(1, count("step")));
  },
  show(/** @type {{ forest: Forest, problem: Problem | null }} */ answer) {
    fill(failure, answer.problem && problemCard(answer.problem));
    tree.show(answer.forest);
    return answer.problem ? [answer.problem] : [];
  },
});
