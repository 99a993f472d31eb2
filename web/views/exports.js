// The buttons that take a view out of the page as a document.

import { say } from "../about.js";
import { ask } from "../api.js";
import { copy, h, save, toast } from "../dom.js";

/**
 * A view as a document in a format, or nothing if the user had to be told why not.
 * @param {string} verb
 * @param {object} fields
 * @param {string} format
 * @returns {Promise<string | undefined>}
 */
export async function fetchDocument(verb, fields, format) {
  const { text, error } = await ask(verb, { ...fields, format });
  if (error) toast(error.message);
  return text;
}

/**
 * @param {string} verb
 * @param {() => object} fields
 */
export function exportButtons(verb, fields) {
  /** @param {string} name @param {string} format @param {string} extension */
  const copier = (name, format, extension) =>
    h(
      "button",
      {
        async click() {
          const text = await fetchDocument(verb, fields(), format);
          if (text === undefined) return;
          if (await copy(text)) return toast(say("copied", { format: name }));
          // Some browsers allow no copying once they have waited for an answer.
          save(`paso-${verb}.${extension}`, text);
        },
      },
      say("copy", { format: name }),
    );
  const saveHtml = async () => {
    const text = await fetchDocument(verb, fields(), "html");
    if (text !== undefined) save(`paso-${verb}.html`, text);
  };
  return h(
    "div",
    { class: "exports" },
    copier("LaTeX", "latex", "tex"),
    copier("Typst", "typst", "typ"),
    h("button", { click: saveHtml }, say("save-html")),
  );
}
