// Derivations and definitions that a user writes, and markup in any text.

import assert from "node:assert/strict";
import { click, editor, openTab, pageTests, settled, shows } from "./support.js";

const onPage = pageTests("--timeout", "60");
const VIEWS = ["Result", "Steps", "Derivation", "Syntax tree", "Desugared", "Bytecode", "Rules"];

const marks = (page) =>
  page.locator(".copy > [data-mark]").evaluateAll((lines) => lines.map((line) => line.dataset.mark));

onPage("a derivation is marked line by line", { lang: "lambda" }, async (page) => {
  await click(page, "Check a derivation");
  await shows(page, ".empty h2", /^Write a derivation/);
  const write = (premise) => editor(page, "Your derivation").fill(`|- iszero(0) : Bool by T-IsZero\n  ${premise}`);
  await write("|- 0 : Nat by T-True");
  await shows(page, ".verdict h2", /Not right yet/);
  assert.deepEqual(await marks(page), ["right", "wrong"]);
  await shows(page, ".problem", /T-Zero/);
  await write("?");
  await shows(page, ".verdict h2", /unfinished/);
  assert.deepEqual(await marks(page), ["right", "unfinished"]);
  await write("");
  await click(page, "⊢");
  await page.keyboard.type(" 0 : Nat by T-Zero");
  await shows(page, ".verdict h2", /is right/);
  await shows(page, ".tally", "Nodes: 2 of 2");
  await page.getByRole("textbox", { name: "Must prove" }).fill("|- true : Bool");
  await shows(page, ".verdict h2", /Not right yet/);
});

onPage(
  "a definition is tried at once in every view",
  { lang: "lis-unr18", program: "x := 1; double x" },
  async (page) => {
    await click(page, "Define a language");
    await shows(page, ".ready", /my-language is ready/);
    await shows(page, ".problem .badge", "error · syntax");
    const start = await editor(page, "Your definition").inputValue();
    const define = (result) =>
      editor(page, "Your definition").fill(
        `${start}syntax c\n  Double  double x\n\nrule DOUBLE\n  ⟨double x, σ⟩ ⇝ ⟨x := ${result}, σ⟩\n`,
      );
    await define("e");
    await shows(page, ".definition .has-error", "e");
    await define("x + x");
    await shows(page, ".outcome > .variables tr", "x=2");
    await shows(page, ".program .keyword", "double");
    for (const [name, selector, wanted] of [
      ["Steps", ".total", "of 4"],
      ["Syntax tree", ".tally", "Nodes: 5 of 5"],
      ["Desugared", ".listing", "x := 1; double x"],
      ["Bytecode", ".problem", /runs it on its rules/],
      ["Rules", ".rule-name", /DOUBLE/],
      ["Derivation", ".tally", /^Nodes: \d+ of \d\d$/],
    ]) {
      await openTab(page, name);
      await shows(page, selector, wanted);
    }
    await click(page, "Edit by hand");
    await shows(page, ".verdict h2", /is right/);
    assert.match(await editor(page, "Your derivation").inputValue(), /^language my-language\n.*by DOUBLE/s);
  },
);

const MARKUP = "<img src=x onerror=alert(1)></script><u id=planted>&amp;";

async function assertNothingPlanted(page) {
  await settled(page);
  assert.equal(await page.locator("#planted, main img, body script").count(), 0);
}

onPage(
  "markup in a program stays text",
  { lang: "sml", program: `evalProg (RegExp [("${MARKUP}", ConstExp (Entera 1))]); evalProg (IdExp "${MARKUP}")` },
  async (page) => {
    await settled(page);
    for (const selector of [".program .copy", ".value", ".problem h3", ".excerpt"]) {
      assert.ok((await page.locator(selector).textContent()).includes(MARKUP), selector);
    }
    for (const name of VIEWS) {
      await openTab(page, name);
      if (name === "Steps") await shows(page, ".term", /<u id=planted>/);
      await assertNothingPlanted(page);
    }
  },
);

onPage(
  "markup in a definition or a derivation stays text",
  {
    mode: "define",
    lang: "own",
    view: "rules",
    derivation: `language ${MARKUP}`,
    definition: `paso 1\nlanguage mine\ntitle "${MARKUP}"\nextends lambda\n`,
  },
  async (page) => {
    await shows(page, ".title", MARKUP);
    await assertNothingPlanted(page);
    await click(page, "Check a derivation");
    await shows(page, ".problem h3 code", MARKUP);
    await assertNothingPlanted(page);
  },
);

onPage("the policy would refuse markup if a script tried to write it", {}, async (page, server) => {
  // On a page of its own, since a breach of the policy fails a test.
  const other = await page.context().newPage();
  await other.goto(server.url);
  await assert.rejects(
    other.evaluate(() => document.write("<u>")),
    /TrustedHTML/,
  );
});
