// All that the page holds, kept in the address after `#`, which a browser never sends anywhere.

const BLANK = {
  /** `program`, `check` or `define`. */
  mode: "program",
  /** A built-in language's id, or `OWN`. */
  lang: "",
  view: "result",
  /** The step that the stepper shows, from 1. */
  step: "1",
  /** Which of a file's programs the views are about. */
  item: "0",
  /** What the derivation tree is of: a judgement's name, or nothing for the usual one. */
  of: "",
  set: "",
  against: "",
  program: "",
  derivation: "",
  definition: "",
};

/** @typedef {typeof BLANK} State */

/** The `lang` that stands for the language of the definition tab. */
export const OWN = "own";

/** Some browsers refuse more than a hundred changes of address in half a minute. */
const ADDRESS_DELAY = 350;

const KEYS = /** @type {(keyof State)[]} */ (Object.keys(BLANK));

/** @type {Readonly<State>} */
export let state = recover();

/** @type {(before: State) => void} */
let listener = () => {};
let timer = 0;

/** @param {string} fragment */
function decode(fragment) {
  const [given, read] = [new URLSearchParams(fragment.replace(/^#/, "")), { ...BLANK }];
  for (const key of KEYS) read[key] = given.get(key)?.replace(/\r\n?/g, "\n") ?? BLANK[key];
  return read;
}

function encode() {
  return `#${new URLSearchParams(KEYS.filter((key) => state[key] !== BLANK[key]).map((key) => [key, state[key]]))}`;
}

/** The address's state or, after a reload, what was typed before the address could catch up. */
function recover() {
  try {
    const [address, latest] = JSON.parse(sessionStorage.getItem("paso-unwritten") ?? "[]");
    sessionStorage.removeItem("paso-unwritten");
    if (address === location.hash) return decode(latest);
  } catch {
    // Where storage is refused, the address is all there is.
  }
  return decode(location.hash);
}

addEventListener("pagehide", () => {
  try {
    if (timer) sessionStorage.setItem("paso-unwritten", JSON.stringify([location.hash, encode()]));
  } catch {
    // As above.
  }
});

addEventListener("popstate", () => {
  const before = state;
  clearTimeout(timer);
  [state, timer] = [decode(location.hash), 0];
  listener(before);
});

/** Brings the address up to date, and gives it. */
export function link() {
  clearTimeout(timer);
  timer = 0;
  history.replaceState(null, "", encode());
  return location.href;
}

/** @param {Partial<State>} changes */
export function update(changes) {
  const before = state;
  state = { ...state, ...changes };
  timer ||= setTimeout(link, ADDRESS_DELAY);
  listener(before);
}

/**
 * Changes the state so that the browser's Back undoes it, as when a text is replaced.
 * @param {Partial<State>} changes
 */
export function navigate(changes) {
  history.pushState(null, "", link());
  update(changes);
  link();
}

/** @param {(before: State) => void} onChange */
export function listen(onChange) {
  listener = onChange;
}

/**
 * A count that the address holds, whatever someone typed there.
 * @param {"step" | "item"} key
 */
export function count(key) {
  return /^\d{1,9}$/.test(state[key]) ? Number(state[key]) : 0;
}
