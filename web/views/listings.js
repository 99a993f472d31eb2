// The program as other texts: without its sugar, and as bytecode.

import { say } from "../about.js";
import { fill, h } from "../dom.js";
import { printed } from "../printed.js";
import { itemFields } from "../workspace.js";
import { View } from "./view.js";

/** @import { Line } from "../types.js" */

const [desugared, bytecode] = [h("div", { class: "page" }), h("div", { class: "page" })];

export const desugaredView = new View({
  name: "desugared",
  verb: "desugar",
  fields: itemFields,
  isAboutItem: true,
  body: desugared,
  show(/** @type {{ line: Line, is_changed: boolean }} */ { line, is_changed: isChanged }) {
    fill(
      desugared,
      h("p", { class: "aside" }, isChanged ? say("desugared-about") : say("no-sugar")),
      h("pre", { class: "listing", tabindex: 0 }, printed(line)),
    );
  },
});

export const bytecodeView = new View({
  name: "bytecode",
  verb: "compile",
  fields: itemFields,
  isAboutItem: true,
  body: bytecode,
  show(/** @type {{ text: string }} */ { text }) {
    fill(
      bytecode,
      h("p", { class: "aside" }, say("bytecode-about")),
      h("pre", { class: "listing", tabindex: 0 }, text.trimEnd().split("\n").map(listingLine)),
    );
  },
});

/** @param {string} line */
function listingLine(line) {
  const [, address, operation, operands] = line.match(/^(\s+\d+\s+)([a-z]\S*)(.*)$/i) ?? [];
  if (!operation) return h("div", { class: /^\S/.test(line) ? "routine" : "source-line" }, line || " ");
  return h("div", {}, h("span", { class: "comment" }, address), h("span", { class: "keyword" }, operation), operands);
}
