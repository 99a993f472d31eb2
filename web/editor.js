// A plain text area, so that typing, undo and screen readers are the browser's own, over a coloured copy of it.

import { say } from "./about.js";
import { fill, h, reveal } from "./dom.js";
import { commonEnds } from "./printed.js";

/** @import { Mark, Problem, Range, Token } from "./types.js" */

const CLASSES = ["", "keyword", "symbol", "name", "number", "meta", "comment", "error"];

// A character's style is its class's index, and these bits.
const CLASS = 15;
const ERROR = 16;
const WARNING = 32;
const LIT = 64;

const INDENT = "  ";

export class Editor {
  #copy = h("div", { class: "copy", "aria-hidden": "true" });
  #area;
  #text = "";
  #styles = new Uint8Array();
  /** The mark of each line, by its number from 0. @type {Map<number, string>} */
  #marks = new Map();
  /** What each line of the copy shows now, so that only the lines that change are built again. @type {string[]} */
  #drawn = [];
  /** Someone who is only tabbing through the page must not be caught here. */
  #takesTab = false;

  /**
   * @param {string} label
   * @param {string} placeholder
   * @param {(text: string) => void} onInput
   */
  constructor(label, placeholder, onInput) {
    this.#area = h("textarea", {
      "aria-label": label,
      "aria-description": say("editor-keys"),
      placeholder,
      rows: 1,
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      autocorrect: "off",
      input: () => {
        this.#follow();
        onInput(this.#text);
      },
      keydown: (event) => this.#press(event),
      pointerdown: () => (this.#takesTab = true),
      blur: () => (this.#takesTab = false),
    });
    this.element = h("div", { class: "editor" }, h("div", { class: "sheet" }, this.#copy, this.#area));
    this.#draw();
  }

  /** @param {string} text */
  setText(text) {
    if (text === this.#text) return;
    this.#area.value = this.#text = text;
    this.#styles = new Uint8Array(text.length);
    this.#marks.clear();
    this.#draw();
  }

  /**
   * Colours the text, and marks its lines.
   * @param {Token[]} tokens
   * @param {Mark[]} [marks]
   */
  setTokens(tokens, marks = []) {
    this.#clear(CLASS);
    for (const [start, end, name] of tokens) this.#paint([start, end], Math.max(0, CLASSES.indexOf(name)), CLASS);
    this.#marks = new Map(marks.map(({ line, mark }) => [line - 1, mark]));
    this.#draw();
  }

  /** @param {Problem[]} problems */
  underline(problems) {
    this.#clear(ERROR | WARNING);
    for (const { range, severity } of problems) {
      if (!range) continue;
      // What is missing has no width, so the character before it is underlined.
      const start = range[0] < range[1] ? range[0] : Math.max(0, range[0] - 1);
      this.#paint([start, Math.max(range[1], start + 1)], severity === "error" ? ERROR : WARNING);
    }
    this.#area.setAttribute("aria-invalid", String(problems.some(({ severity }) => severity === "error")));
    this.#draw();
  }

  /** Lights up a stretch of the text, or none. @param {Range | null | undefined} range */
  light(range) {
    this.#clear(LIT);
    if (range) this.#paint(range, LIT);
    this.#draw();
    if (document.activeElement !== this.#area) reveal(this.element, this.#copy.querySelector(".lit"));
  }

  /** Takes the user to a stretch of the text. @param {Range} range */
  select(range) {
    this.light(range);
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(...range);
    this.#copy.querySelector(".lit")?.scrollIntoView({ block: "nearest" });
    this.light(null);
  }

  /** Types at the caret, in a way that can be undone. @param {string} text */
  insert(text) {
    this.#area.focus();
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    this.#area.setRangeText(text, this.#area.selectionStart, this.#area.selectionEnd, "end");
    this.#area.dispatchEvent(new Event("input"));
  }

  /** @param {number} bits */
  #clear(bits) {
    for (let at = 0; at < this.#styles.length; at++) this.#styles[at] &= ~bits;
  }

  /** @param {Range} range @param {number} bits @param {number} [replaced] the bits that make way for them */
  #paint([start, end], bits, replaced = 0) {
    const styles = this.#styles;
    for (let at = start; at < Math.min(end, styles.length); at++) styles[at] = (styles[at] & ~replaced) | bits;
  }

  /** Keeps the old colours around an edit until the server sends new ones. */
  #follow() {
    const [old, text] = [this.#text, this.#area.value];
    const [head, tail] = commonEnds(old, text);
    const styles = new Uint8Array(text.length);
    styles.set(this.#styles.subarray(0, head));
    styles.set(this.#styles.subarray(old.length - tail), text.length - tail);
    [this.#text, this.#styles] = [text, styles];
    this.#clear(LIT);
    this.#draw();
  }

  #draw() {
    let start = 0;
    const lines = this.#text.split("\n").map((text, number) => {
      const styles = this.#styles.subarray(start, start + text.length);
      start += text.length + 1;
      return { text, styles, mark: this.#marks.get(number) };
    });
    const bytes = new TextDecoder();
    const keys = lines.map(({ text, styles, mark }) => mark + text + bytes.decode(styles));
    const [head, tail] = commonEnds(this.#drawn, keys);
    const rows = [...this.#copy.children];
    rows.slice(head, rows.length - tail).forEach((row) => row.remove());
    const fresh = document.createDocumentFragment();
    lines.slice(head, lines.length - tail).forEach((line) => fresh.append(drawLine(line)));
    this.#copy.insertBefore(fresh, rows[rows.length - tail] ?? null);
    this.#drawn = keys;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.key === "Shift") return;
    const start = this.#area.selectionStart;
    const lineStart = start && this.#text.lastIndexOf("\n", start - 1) + 1;
    if (event.key !== "Tab") this.#takesTab = event.key !== "Escape";
    if (event.key === "Enter") {
      event.preventDefault();
      this.insert(`\n${this.#text.slice(lineStart, start).match(/^[ \t]*/)?.[0]}`);
    } else if (event.key === "Tab" && this.#takesTab) {
      event.preventDefault();
      this.#indent(lineStart, event.shiftKey);
    }
  }

  /** @param {number} lineStart @param {boolean} outwards */
  #indent(lineStart, outwards) {
    const { selectionStart: start, selectionEnd: end } = this.#area;
    if (start === end && !outwards) return this.insert(INDENT);
    const lineEnd = `${this.#text}\n`.indexOf("\n", Math.max(start, end - 1));
    const old = this.#text.slice(lineStart, lineEnd);
    const moved = outwards ? old.replace(/^( {1,2}|\t)/gm, "") : old.replace(/^/gm, INDENT);
    if (moved === old) return;
    this.#area.setSelectionRange(lineStart, lineEnd);
    this.insert(moved);
    const caret = Math.max(lineStart, start + moved.length - old.length);
    if (start === end) this.#area.setSelectionRange(caret, caret);
    else this.#area.setSelectionRange(lineStart, lineStart + moved.length);
  }
}

/** @param {{ text: string, styles: Uint8Array, mark?: string }} line */
function drawLine({ text, styles, mark }) {
  const [row, runs] = [h("div", { "data-mark": mark }), /** @type {HTMLElement[]} */ ([])];
  for (let start = 0, end = 1; start < text.length; start = end++) {
    const style = styles[start];
    while (end < text.length && styles[end] === style) end++;
    const names = [CLASSES[style & CLASS], style & ERROR && "has-error", style & WARNING && "has-warning"];
    runs.push(h("span", { class: [...names, style & LIT && "lit"].filter(Boolean).join(" ") }, text.slice(start, end)));
  }
  fill(row, runs);
  return row;
}
