// The abstract syntax tree.

import { say } from "../about.js";
import { h } from "../dom.js";
import { TreeViewer } from "../tree/viewer.js";
import { itemFields, light } from "../workspace.js";
import { View } from "./view.js";

const viewer = new TreeViewer(say("syntax"), false, light);
const [text, cut] = [h("pre"), h("p", { class: "aside" })];
const asText = h("details", { class: "legend" }, h("summary", {}, say("as-text")), text);

export const syntaxView = new View({
  name: "syntax",
  verb: "parse",
  fields: itemFields,
  isAboutItem: true,
  body: h("div", {}, viewer.element, h("div", { class: "footer" }, cut, asText)),
  show(/** @type {{ nodes: import("../tree/layout.js").Item[], text: string, is_cut: boolean }} */ answer) {
    viewer.show(answer.nodes);
    text.textContent = answer.text;
    cut.textContent = answer.is_cut ? say("tree-cut", { count: answer.nodes.length }) : "";
  },
});
