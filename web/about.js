// What the server says once: the languages, the examples, and the page's own words.

import { locale } from "./preferences.js";

/** @type {import("./types.js").About} */
export let about;

export async function loadAbout() {
  about = await (await fetch("api/about", { headers: { "Accept-Language": locale() } })).json();
}

/**
 * The catalogue's `serve-page-KEY`, with its gaps filled.
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 */
export function say(key, values = {}) {
  return about.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name].toLocaleString(locale()));
}
