// The page's start. Every other module needs the words, so they are fetched first.

import { loadAbout } from "./about.js";
import { applyPreferences } from "./preferences.js";

applyPreferences();
// Trees measure their text only once, so the arrows' font must be there by then, if the system has it.
const arrows = document.fonts.load("1rem Arrows", "→").catch(() => []);
Promise.all([loadAbout(), arrows]).then(() => import("./app.js"));
