// Links in the form that release a263d58 wrote, which every later release must open.

import { readFileSync } from "node:fs";
import { atStep, pageTests, shows } from "./support.js";

const onPage = pageTests("--timeout", "60");
const links = readFileSync("tests/stored/links.txt", "utf8").trim().split("\n");
const [steps, derivation, definition] = links.map((link) => link.slice("#".length));

onPage("a stored link opens at its step", steps, async (page) => {
  await atStep(page, 2);
  await shows(page, ".total", "of 3");
});

onPage("a stored link has its derivation marked", derivation, async (page) => {
  await shows(page, ".verdict h2", /is right/);
  await shows(page, ".tally", "Nodes: 4 of 4");
});

onPage("a stored link runs its program in its own language", definition, async (page) => {
  await shows(page, ".outcome > .variables tr", "f=120|i=5");
});
