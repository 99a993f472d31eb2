// The stepper, the trees, the listings and the rule sheet.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { atStep, click, openTab, pageTests, settled, shows } from "./support.js";

const onPage = pageTests("--timeout", "100");
const lis = (program, more) => ({ lang: "lis-unr18", program, view: "steps", ...more });
const counting = (to, more) => lis(`i := 0; while i < ${to} do i := i + 1 end`, more);
const EXERCISE = lis("x := x + 1; if x > 0 then skip else x := x - 1 end", { set: "x = 0" });

/** Moves the pointer over the canvas until the caption is as wanted, and gives that point. */
async function pointAt(page, wanted) {
  const [canvas, caption] = ["canvas", ".caption"].map((selector) => page.locator(`${selector} >> visible=true`));
  const box = await canvas.boundingBox();
  for (let y = box.y + box.height / 2 - 100; y < box.y + box.height; y += 12) {
    await page.mouse.move(box.x + box.width / 2, y);
    if (wanted.test(await caption.textContent())) return [box.x + box.width / 2, y];
  }
  assert.fail(`no node in the middle shows ${wanted}`);
}

onPage(
  "a step shows its redex, its rules, the state's change and the rule beside its instance",
  EXERCISE,
  async (page) => {
    await shows(page, ".before mark", "x := x + 1");
    await shows(page, ".after mark", "skip");
    await shows(page, ".chip", "SEQ2|ASS|PLUS|VAR|NVAL");
    await shows(page, ".is-changed", "x0 → 1");
    await shows(page, ".pair .conclusion", /^⟨\w+ := e, σ⟩ ⇝ .*\|⟨x := x \+ 1, \[x:0\]⟩ ⇝ ⟨skip, \[x:1\]⟩$/);
    await shows(page, ".copy >> .lit", /^x \|?:=/);
    await page.keyboard.press("ArrowRight");
    await shows(page, ".chip", "SEQ1");
    await shows(page, ".is-changed", "");
    await page.keyboard.press("End");
    await shows(page, ".chip", "IF1|GT|VAR|NVAL");
    await shows(page, ".banner", /the run ends here/);
  },
);

onPage(
  "after a click on its tab the arrow keys step, and Play goes on by itself",
  { ...EXERCISE, view: "result" },
  async (page) => {
    await openTab(page, "Steps");
    await atStep(page, 1);
    await page.keyboard.press("ArrowRight");
    await atStep(page, 2);
    await click(page, "Play");
    await atStep(page, 3);
  },
);

onPage("a run of 10,000 steps is reached by slider, number and rule", counting(2500), async (page) => {
  await shows(page, ".total", "of 10,004");
  await page.getByRole("slider").fill("5001");
  await shows(page, ".is-changed", "i1249 → 1250");
  await page.getByRole("spinbutton", { name: "Step" }).fill("9000");
  await page.keyboard.press("Enter");
  await atStep(page, 9000);
  await page.getByRole("combobox", { name: "Rule" }).selectOption("IF2");
  await click(page, "Next use of this rule");
  await atStep(page, 10004);
  await click(page, "Previous use of this rule");
  await shows(page, ".toasts", "No earlier step uses IF2.");
  for (let step = 10003; step > 9970; step--) await page.keyboard.press("ArrowLeft");
  await atStep(page, 9971);
});

onPage(
  "the redex of a long program stays in view",
  lis("x := 1;\n".repeat(300) + "last := 2", { step: "601" }),
  async (page) => {
    await shows(page, ".before mark", "last := 2");
    const [lit, box] = await Promise.all(
      [".lit", ".program .editor"].map((name) => page.locator(name).first().boundingBox()),
    );
    assert.ok(lit.y > box.y && lit.y < box.y + box.height);
  },
);

onPage("a step that fails says why", lis("x := 1; y := x / 0", { step: "99" }), async (page) => {
  await shows(page, ".ending .badge", "error · div-by-zero");
  await shows(page, ".after", "This step ends in an error.");
});

onPage(
  "a big-step language shows each judgement with its environment",
  { lang: "fun", program: "let val y = 4 in y end", view: "steps" },
  async (page) => {
    await shows(page, ".term", /⊢ let val y = 4 in y end ⇓ 4/);
    await page.keyboard.press("End");
    await shows(page, ".term", /⊢ y ⇓ 4/);
    await shows(page, ".entries th", "y");
  },
);

onPage(
  "a file's programs are stepped one at a time",
  { lang: "minilisp", program: "(+ 1 2)\n(* 3 4)", view: "steps" },
  async (page) => {
    await shows(page, ".before mark", "(+ 1 2)");
    await page.getByRole("combobox", { name: "Which of the file's programs" }).selectOption("1");
    await shows(page, ".before mark", "(* 3 4)");
  },
);

onPage(
  "a derivation lights up its source, and folds, pans and zooms",
  { lang: "lambda", program: "iszero(pred(0))", view: "derivation" },
  async (page) => {
    await shows(page, ".tally", "Nodes: 3 of 3");
    const [x, y] = await pointAt(page, /^T-Pred/);
    assert.equal((await page.locator(".lit").allTextContents()).join(""), "pred(0)");
    await page.mouse.down();
    await page.mouse.move(x, y + 100, { steps: 4 });
    await page.mouse.up();
    assert.ok(Math.abs((await pointAt(page, /^T-Pred/))[1] - y - 100) <= 12);
    await page.mouse.down();
    await page.mouse.up();
    await page.keyboard.press("Enter");
    await shows(page, ".tally", "Nodes: 2 of 3");
    await page.keyboard.press("ArrowUp");
    await shows(page, ".caption", /^T-Zero/);
    await shows(page, ".tally", "Nodes: 3 of 3");
    await page.keyboard.press("+");
    await shows(page, ".zoom", "150%");
    await click(page, "Fit in the window");
    await shows(page, ".zoom", "120%");
  },
);

onPage(
  "a tree of 5,000 nodes starts folded, and unfolds whole",
  counting(300, { view: "derivation" }),
  async (page) => {
    const all = (await shows(page, ".tally", /^Nodes: \d{1,2} of 5,\d{3}$/)).split(" ").at(-1);
    await click(page, "Unfold all");
    await shows(page, ".tally", `Nodes: ${all} of ${all}`);
    await click(page, "Fit in the window");
    await shows(page, ".zoom", /^[1-5]%$/);
  },
);

onPage("a step's tree is copied as LaTeX and Typst, and saved as HTML", EXERCISE, async (page) => {
  await click(page, "Show as a tree");
  await shows(page, ".tally", "Nodes: 5 of 5");
  for (const [format, sign] of [
    ["LaTeX", /\\pasorule/],
    ["Typst", /#let /],
  ]) {
    await click(page, `Copy ${format}`);
    await shows(page, ".toasts", `${format} copied.`);
    const text = await page.evaluate(() => navigator.clipboard.readText());
    assert.ok(sign.test(text) && text.includes("PLUS"), text);
  }
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Save HTML")]);
  assert.match(await readFile(await download.path(), "utf8"), /^<!doctype html>.*PLUS/is);
});

onPage(
  "the syntax tree, the desugared program and the bytecode",
  { lang: "minilisp", program: "(let (x 1)\n  (add1 x))", view: "syntax" },
  async (page) => {
    await settled(page);
    await page.locator("canvas >> visible=true").press("Home");
    await shows(page, ".caption", /^Let/);
    await page.getByText("As text").click();
    await shows(page, ".legend pre", /^Let.*"x"/);
    await openTab(page, "Desugared");
    await shows(page, ".listing", "((lambda (x) (+ x 1)) 1)");
    await openTab(page, "Bytecode");
    await shows(page, ".listing .keyword", /return/);
  },
);

onPage("the rule sheet has the grammar, and finds a rule", { lang: "lambda", view: "rules" }, async (page) => {
  await shows(page, ".category td", /\|if M then M else M\|If/);
  await page.getByRole("searchbox").fill("t-ab");
  await shows(page, ".rules .rule-name", "T-Abs");
  await shows(page, ".rules .premises .judgement", /^Γ, x:\w+ ⊢ M : \w+$/);
});
