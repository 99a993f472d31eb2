// The editor, the result, and the page's own state: address, language, theme and size.

import assert from "node:assert/strict";
import { address, atStep, click, editor, openTab, pageTests, settled, shows } from "./support.js";

const onPage = pageTests("--timeout", "60");
const LIS = { lang: "lis-unr18", program: "x := 1; y := x + 1" };

onPage("a first visit shows an example, and each language has its own", {}, async (page) => {
  await shows(page, ".variables tr", "a=21|b=21");
  await shows(page, ".copy .keyword", /^while\|do\|if/);
  await page.getByRole("combobox", { name: "Language" }).selectOption("minilisp");
  await shows(page, ".value", "11|[3, 6, 9]");
  await page.getByRole("combobox", { name: "Example" }).selectOption("quicksort.mlisp");
  await shows(page, ".value", "[-1, 3, 3, 5, 7, 8, 9]");
  await page.getByRole("combobox", { name: "Language" }).selectOption("sml");
  await shows(page, ".value", /^120\|/);
});

onPage("errors are underlined as one types, and lead back to their place", LIS, async (page) => {
  await editor(page).fill("/* 😀 */ an\u0303o := 1;\ny := año + * 2");
  await shows(page, ".copy .has-error", "*");
  await shows(page, ".problem .badge", "error · syntax");
  await page.locator(".problem-line").click();
  await page.keyboard.type("nope +");
  await shows(page, ".copy .has-error", "nope");
  await shows(page, ".problem .badge", "error · unbound");
  await page.getByRole("textbox", { name: "Initial state" }).fill("nope = 10");
  await shows(page, ".outcome > .variables tr", "nope=10|año=1|y=13");
  await shows(page, ".copy .has-error", "");
});

onPage("a type error is underlined in any view", { lang: "lambda", program: "succ(true)", view: "rules" }, (page) =>
  shows(page, ".copy .has-error", "true"),
);

onPage("an empty editor says what to do", { lang: "lambda" }, async (page) => {
  await shows(page, ".empty h2", "No program yet");
  await editor(page).fill("iszero(0)");
  await shows(page, ".value", "true : Bool");
});

onPage("an endless program gives way to the next edit", { ...LIS, program: "while true do skip end" }, async (page) => {
  await shows(page, ".waiting", "Running…");
  const withdrawn = page.waitForEvent("requestfailed", (request) => request.url().endsWith("/api/run"));
  await editor(page).fill("x := 7");
  await withdrawn;
  await shows(page, ".outcome > .variables tr", "x=7");
});

onPage("a reload at once loses nothing, and a link holds the step", { ...LIS, view: "steps" }, async (page) => {
  await editor(page).fill("a := 1; b := 2 // & + % #");
  await page.reload();
  assert.equal(await editor(page).inputValue(), "a := 1; b := 2 // & + % #");
  await atStep(page, 1);
  await click(page, "Last step");
  await click(page, "Copy a link to this page as it is now");
  await shows(page, ".toasts", /^Link copied/);
  const other = await page.context().newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await atStep(other, 3);
  await shows(other, ".before mark", "b := 2");
});

onPage("Back restores what an example replaced", LIS, async (page) => {
  await editor(page).fill("mine := 1");
  await page.getByRole("combobox", { name: "Example" }).selectOption("gcd.lis");
  await shows(page, ".variables tr", "a=21|b=21");
  await page.goBack();
  await shows(page, ".variables tr", "mine=1");
});

onPage(
  "a garbled address still gives a page",
  { ...LIS, view: "steps", step: "-x", item: "99" },
  async (page, server) => {
    await atStep(page, 1);
    await page.goto(address(server, { lang: "lamda", program: "0", view: "?", mode: "?" }));
    await shows(page, ".problem", /did you mean lambda/);
  },
);

onPage(
  "the page and its errors follow the browser's language, until told otherwise",
  { ...LIS, program: "x := 1 / 0" },
  async (page) => {
    await shows(page, ".problem h3", /división por cero/);
    await shows(page, "[role=tab]", /^Resultado\|Pasos/);
    await click(page, "Switch to English");
    await page.getByRole("tab", { name: "Result", exact: true }).waitFor();
    await shows(page, ".problem h3", /division by zero/);
  },
  { locale: "es-AR" },
);

onPage(
  "the theme follows the system, and a choice of theme and size is kept",
  LIS,
  async (page) => {
    const look = () =>
      page
        .locator("header")
        .evaluate((header) => [getComputedStyle(header).colorScheme, getComputedStyle(header).fontSize]);
    assert.deepEqual(await look(), ["dark", "16px"]);
    await click(page, "Switch between light and dark");
    await click(page, "Larger text");
    await page.reload();
    assert.deepEqual(await look(), ["light", "18px"]);
  },
  { colorScheme: "dark" },
);

onPage("the keyboard alone edits a program and steps through it", { lang: "lis-unr18" }, async (page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses++) {
      assert.ok(presses < 30, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await shows(page, ".empty h2", "No program yet");
  await tabTo("textarea");
  await page.keyboard.type("if true then\n");
  await page.keyboard.press("Tab");
  await page.keyboard.type("x := 1;\ny := 2\n");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.type("end");
  assert.equal(await editor(page).inputValue(), "if true then\n  x := 1;\n  y := 2\nend");
  await page.keyboard.press("Escape");
  await tabTo("[role=tab]");
  await page.keyboard.press("ArrowRight");
  await atStep(page, 1);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await atStep(page, 2);
});

onPage(
  "on a phone no view is wider than the screen",
  { lang: "minilisp", program: "(let (x 1) (+ x 2 3))" },
  async (page) => {
    const overflow = () =>
      page.evaluate(() => {
        const output = document.querySelector(".output");
        return [document.documentElement.scrollWidth, output.scrollWidth - output.clientWidth];
      });
    for (const name of ["Result", "Steps", "Derivation", "Syntax tree", "Desugared", "Bytecode", "Rules"]) {
      await openTab(page, name);
      await settled(page);
      assert.deepEqual(await overflow(), [360, 0], name);
    }
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true },
);

onPage(
  "a server that has gone is reported, and the text is kept",
  LIS,
  async (page, server) => {
    await settled(page);
    await server.stop();
    await editor(page).fill("kept := 1");
    await shows(page, ".problem h3", /the server does not answer/);
    await shows(page, ".notice > button", "Try again");
    await page.waitForURL(/kept/);
  },
  { hasOwnServer: true },
);
