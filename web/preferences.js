// What a person chooses for this browser, and a shared link leaves alone.

/** @typedef {"locale" | "theme" | "size" | "split"} Preference */

/** @type {Partial<Record<Preference, string>>} */
const chosen = {};

/** @param {Preference} name */
function recall(name) {
  try {
    return chosen[name] ?? localStorage.getItem(`paso-${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {Preference} name
 * @param {string | number} value
 */
export function prefer(name, value) {
  chosen[name] = String(value);
  try {
    localStorage.setItem(`paso-${name}`, String(value));
  } catch {
    // Where storage is refused, a choice lasts as long as the page.
  }
  applyPreferences();
}

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
darkSystem.addEventListener("change", applyPreferences);

export const locale = () => ((recall("locale") ?? navigator.language).match(/^es\b/i) ? "es" : "en");
export const theme = () => recall("theme") ?? (darkSystem.matches ? "dark" : "light");

/** The size of all text, as a percentage. */
export const size = () => Math.min(200, Math.max(75, Number(recall("size")) || 100));

/** The editor's share of the width, as a percentage. */
export const split = () => Math.min(70, Math.max(20, Number(recall("split")) || 37));

export function applyPreferences() {
  const root = document.documentElement;
  root.lang = locale();
  root.dataset.theme = theme();
  root.style.fontSize = `${size()}%`;
  root.style.setProperty("--split", `${split()}%`);
  dispatchEvent(new Event("restyle"));
}
