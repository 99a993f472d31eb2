// Measures what docs/web.md reports: `PASO=target/release/paso npm run measure`. The memory figures need Linux.

import { readFileSync } from "node:fs";
import { address, atStep, click, shows, startBrowser, startServer } from "./support.js";

const counting = (to) => ({ lang: "lis-unr18", program: `i := 0; while i < ${to} do i := i + 1 end` });

const ENDLESS = [
  ["run", "lis-unr18", "x := 0; while true do x := x + 1 end"],
  ["run", "lis-unr18", "x := 2; while true do x := x * x end"],
  ["run", "minilisp", "(letrec (f (lambda (n) (+ 1 (f n)))) (f 0))"],
  ["derive", "fun", "let val rec f = fn n => f (n + 1) in f 0 end"],
  ["run", "minilisp", "(letrec (f (lambda (n) (f (+ n 1)))) (f 0))"],
];
const ORDINARY = ["read", "run", "step", "derive", "compile"].map((verb) => [verb, "lis-unr18", counting(10).program]);

function report(name, milliseconds) {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.floor(share * (sorted.length - 1))].toFixed(1);
  console.log(`${name}: median ${at(0.5)} ms, 95% ${at(0.95)} ms, most ${at(1)} ms, of ${sorted.length}`);
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function measureLoad(server) {
  const resident = () => readFileSync(`/proc/${server.pid}/status`, "utf8").match(/VmRSS:\s*(.*)/)[1];
  const ask = ([verb, language, program]) =>
    timed(async () => {
      const [headers, body] = [{ "Content-Type": "application/json" }, JSON.stringify({ language, program })];
      const response = await fetch(`${server.url}api/${verb}`, { method: "POST", headers, body });
      await response.json();
      if (!response.ok) throw new Error(`${verb} got ${response.status}`);
    });
  await fetch(`${server.url}api/about`);
  const alone = [];
  for (let round = 0; round < 25; round++) alone.push(await ask(ORDINARY[round % ORDINARY.length]));
  report("one client", alone);
  console.log(`resident before: ${resident()}`);
  const [endless, ordinary] = [[], []];
  for (let round = 1; round <= 5; round++) {
    const times = await Promise.all([...ENDLESS, ...Array(5).fill(ORDINARY).flat()].map(ask));
    endless.push(...times.slice(0, ENDLESS.length));
    ordinary.push(...times.slice(ENDLESS.length));
    console.log(`resident after round ${round}: ${resident()}`);
  }
  report("the 25 ordinary clients", ordinary);
  report("the 5 endless clients", endless);
}

/** The time between frames while something is done once in each. */
function frameTimes(page, what) {
  return page.evaluate(async (what) => {
    const [slider, canvas] = ["[type=range]", ".view:not([hidden]) canvas"].map((name) => document.querySelector(name));
    const { left, top, width, height } = canvas?.getBoundingClientRect() ?? {};
    const wheel = (more) =>
      canvas.dispatchEvent(new WheelEvent("wheel", { clientX: left + width / 2, clientY: top + height / 2, ...more }));
    const act = {
      key: () => dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })),
      slider: (frame) => Object.assign(slider, { value: frame * 40 }).dispatchEvent(new Event("input")),
      pan: (frame) => wheel({ deltaX: frame % 60 < 30 ? -5 : 5 }),
      zoom: (frame) => wheel({ deltaY: frame < 120 ? -4 : 4, ctrlKey: true }),
    }[what];
    const times = [];
    for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 240; frame++) {
      act(frame);
      const now = await new Promise(requestAnimationFrame);
      times.push(now - last);
      last = now;
    }
    return times;
  }, what);
}

async function measurePage(server, browser) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: "en" });
  const open = (state) => page.goto(address(server, state));
  await open({});
  await shows(page, ".variables tr", /21/);
  report("opening 10,004 steps", [
    await timed(() => open({ ...counting(2500), view: "steps" }).then(() => atStep(page, 1))),
  ]);
  report("frames, an arrow key in each", await frameTimes(page, "key"));
  report("frames, dragging the slider", await frameTimes(page, "slider"));
  report("a jump to the last step", [await timed(() => page.keyboard.press("End").then(() => atStep(page, 10004)))]);
  const showsTree = () => shows(page, ".tally", /of 5,\d{3}$/).then(console.log);
  report("opening the tree", [await timed(() => open({ ...counting(300), view: "derivation" }).then(showsTree))]);
  await click(page, "Unfold all");
  report("frames, panning it unfolded", await frameTimes(page, "pan"));
  await click(page, "Fit in the window");
  report("frames, panning with every node in view", await frameTimes(page, "pan"));
  report("frames, zooming from there", await frameTimes(page, "zoom"));
}

const server = await startServer();
try {
  await measureLoad(server);
  const browser = await startBrowser();
  await measurePage(server, browser).finally(() => browser.close());
} finally {
  await server.stop();
}
