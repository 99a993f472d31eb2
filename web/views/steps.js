// The stepper: moving through a run by button, key, slider, number or rule.

import { say } from "../about.js";
import { field, fill, h, iconButton, setIcon, setOptions, toast } from "../dom.js";
import { problemCard } from "../problems.js";
import { count, update } from "../state.js";
import { itemFields } from "../workspace.js";
import { exportButtons } from "./exports.js";
import { Frames } from "./frames.js";
import { drawStep } from "./step.js";
import { View } from "./view.js";

/** @import { Problem, Run } from "../types.js" */

/** How many milliseconds a step stays while the run plays. */
const BEAT = 900;

/** How far an arrow key goes with Shift. */
const LEAP = 10;

/** @type {Run} */
let run = { rules: [], steps: [], is_big_step: false, ending: { kind: "done" } };
/** @type {Frames | null} */
let frames = null;
/** The step that is drawn, or 0. */
let drawn = 0;
let player = 0;

const clamp = (/** @type {number} */ step) => Math.max(1, Math.min(run.steps.length, step));
const current = () => clamp(count("step"));

/** @param {number} step */
function go(step) {
  pause();
  if (Number.isFinite(step)) update({ step: String(clamp(Math.round(step))) });
}

function pause() {
  if (player) setIcon(playButton, "play", say("play"));
  clearInterval(player);
  player = 0;
}

function play() {
  if (player) return pause();
  if (current() === run.steps.length) go(1);
  setIcon(playButton, "pause", say("pause"));
  player = setInterval(() => (current() < run.steps.length ? update({ step: String(current() + 1) }) : pause()), BEAT);
}

/** Goes to the nearest step that uses the chosen rule. @param {1 | -1} direction */
function seek(direction) {
  const rule = run.rules.indexOf(rulePicker.value);
  let step = current() + direction;
  while (run.steps[step - 1]?.includes(rule) === false) step += direction;
  if (run.steps[step - 1]) return go(step);
  toast(
    direction > 0 ? say("no-later-use", { rule: rulePicker.value }) : say("no-earlier-use", { rule: rulePicker.value }),
  );
}

const playButton = iconButton("play", say("play"), play);
const backwards = [
  iconButton("first", say("first"), () => go(1)),
  iconButton("back", say("back"), () => go(current() - 1)),
];
const forwards = [
  iconButton("forward", say("forward"), () => go(current() + 1)),
  iconButton("last", say("last"), () => go(run.steps.length)),
];
const slider = h("input", {
  type: "range",
  min: 1,
  "aria-label": say("slider"),
  input: () => go(slider.valueAsNumber),
});
const number = h("input", { type: "number", min: 1, change: () => go(number.valueAsNumber) });
const total = h("span", { class: "total" });
const rulePicker = h("select");
const toTree = () => update({ view: "derivation", of: run.is_big_step ? "" : "step", step: String(current()) });
const [frame, ending] = [h("div", { class: "frame" }), h("div", { class: "ending" })];
const spoken = h("p", { class: "unseen", role: "status" });

const controls = h(
  "div",
  { class: "toolbar" },
  h("div", { class: "transport" }, backwards, playButton, forwards),
  h("div", { class: "counter" }, field(say("step"), number), total),
  slider,
  h(
    "div",
    { class: "seek" },
    field(say("use-of"), rulePicker),
    iconButton("back", say("earlier-use"), () => seek(-1)),
    iconButton("forward", say("later-use"), () => seek(1)),
  ),
);
const exports = exportButtons("step", itemFields);
exports.prepend(h("button", { click: toTree }, say("show-tree")));
const footer = h("div", { class: "afterword" }, h("p", { class: "aside keys" }, say("step-keys")), exports);

/** How the run ends, which its last step shows. */
function drawEnding() {
  const [{ kind, step = 0, problem }, count] = [run.ending, run.steps.length];
  if (problem) return problemCard(problem);
  if (kind === "done") return h("p", { class: "banner is-right" }, count > 0 ? say("ended") : say("no-steps"));
  if (kind === "cut") return h("p", { class: "banner" }, say("steps-cut", { count }));
  return h("p", { class: "banner" }, step > 0 ? say("repeats", { step }) : say("repeats-start"));
}

/** @param {Problem} [error] why the step could not be fetched */
function follow(error) {
  const [step, last] = [current(), run.steps.length];
  slider.value = String(step);
  if (drawn !== step || document.activeElement !== number) number.value = String(step);
  backwards.forEach((button) => button.setAttribute("aria-disabled", String(step === 1)));
  forwards.forEach((button) => button.setAttribute("aria-disabled", String(step === last)));
  ending.hidden = step < last;
  if (error) {
    drawn = 0;
    frame.setAttribute("aria-busy", "false");
    return fill(frame, problemCard(error));
  }
  frames ??= new Frames(itemFields(), last, follow);
  const loaded = frames.get(step);
  frame.setAttribute("aria-busy", String(!loaded && last > 0));
  if (!loaded || drawn === step) return;
  drawStep(frame, loaded);
  frame.dataset.step = String((drawn = step));
  spoken.textContent = `${say("step")} ${step}: ${run.steps[step - 1].map((rule) => run.rules[rule]).join(", ")}`;
}

export const stepsView = new View({
  name: "steps",
  verb: "step",
  fields: itemFields,
  isAboutItem: true,
  follow,
  body: h("div", {}, controls, h("div", { class: "page" }, ending, frame, footer), spoken),
  show(/** @type {Run} */ answer) {
    run = answer;
    slider.max = number.max = String(run.steps.length);
    total.textContent = say("of-total", { total: run.steps.length }) + (run.ending.kind === "cut" ? "+" : "");
    controls.hidden = frame.hidden = footer.hidden = run.steps.length === 0;
    const rules = run.rules.toSorted();
    setOptions(
      rulePicker,
      rules.map((rule) => [rule, rule]),
      rules.includes(rulePicker.value) ? rulePicker.value : rules[0],
    );
    fill(ending, drawEnding());
    return run.ending.problem ? [run.ending.problem] : [];
  },
  stop() {
    pause();
    frames?.close();
    [frames, drawn] = [null, 0];
  },
});

// The keys work from anywhere that doesn't use them itself, so that a presenter's remote control does too.
addEventListener("keydown", (event) => {
  const { key, target, shiftKey, ctrlKey, metaKey, altKey, defaultPrevented } = event;
  const isTaken = target instanceof Element && target.matches("textarea, select, input:not([type=range]), .splitter");
  if (!frames || isTaken || defaultPrevented || ctrlKey || metaKey || altKey) return;
  const [step, stride] = [current(), shiftKey ? LEAP : 1];
  const wanted = {
    ArrowLeft: step - stride,
    ArrowRight: step + stride,
    PageUp: step - 1,
    PageDown: step + 1,
    Home: 1,
    End: run.steps.length,
  }[key];
  if (wanted !== undefined) go(wanted);
  else if (/^[np]$/i.test(key)) seek(/n/i.test(key) ? 1 : -1);
  else return;
  event.preventDefault();
});
