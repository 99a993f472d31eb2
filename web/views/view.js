// What all views share: asking, waiting, and having nothing or an error to show.

import { say } from "../about.js";
import { Feed } from "../api.js";
import { fill, h } from "../dom.js";
import { emptyState, problemCard } from "../problems.js";
import { state } from "../state.js";
import { underlineFound } from "../workspace.js";

/** @import { Problem } from "../types.js" */

/**
 * @typedef {object} Plan
 * @property {string} name its class in the style sheet
 * @property {string} verb the route that it asks
 * @property {() => object} fields its question
 * @property {HTMLElement} body
 * @property {(answer: any) => Problem[] | void} show fills the body, and gives the problems that it shows there
 * @property {HTMLElement} [toolbar] stays when an error takes the body's place
 * @property {() => void} [drawToolbar] called at each change of the page's state
 * @property {() => HTMLElement | false} [nothing] what to say if there is nothing to ask
 * @property {(answer: any) => void} [hear] gets every answer, an error too
 * @property {() => void} [follow] called at each change of the page's state, while the body is up to date
 * @property {() => void} [stop] called when the body is hidden or goes out of date
 * @property {boolean} [isAboutItem] it shows just one of a file's programs
 */

const noProgram = () => state.program.trim() === "" && emptyState(say("no-program"), say("no-program-advice"));

export class View {
  #plan;
  #feed;
  #notice = h("div", { class: "notice" });
  #isCurrent = false;
  /** @type {Problem[]} */
  #problems = [];

  /** @param {Plan} plan */
  constructor(plan) {
    this.#plan = plan;
    this.#feed = new Feed(plan.verb, (answer) => this.#receive(answer));
    this.isAboutItem = plan.isAboutItem ?? false;
    plan.body.classList.add("body");
    plan.body.hidden = true;
    const waiting = h("p", { class: "waiting" }, say("running"));
    this.element = h(
      "div",
      { class: `view ${plan.name}`, hidden: true },
      plan.toolbar,
      this.#notice,
      plan.body,
      waiting,
    );
  }

  /** Opens the view, and brings it up to date. @param {number} pause in milliseconds, before it asks */
  update(pause) {
    const [wasHidden, nothing] = [this.element.hidden, (this.#plan.nothing ?? noProgram)()];
    this.element.hidden = false;
    this.#plan.drawToolbar?.();
    if (nothing) {
      this.#feed.forget();
      this.#outdate(false);
      this.#notify(nothing);
    } else if (this.#feed.want(this.#plan.fields(), wasHidden ? 0 : pause)) {
      this.#outdate(true);
    } else {
      if (wasHidden) underlineFound(this.#problems);
      if (this.#isCurrent) this.#plan.follow?.();
    }
  }

  close() {
    this.element.hidden = true;
    this.#feed.rest();
    this.#plan.stop?.();
  }

  /** @param {boolean} isBusy */
  #outdate(isBusy) {
    this.#isCurrent = false;
    this.element.setAttribute("aria-busy", String(isBusy));
    this.#plan.stop?.();
    underlineFound((this.#problems = []));
  }

  /** Shows something in the body's place or, with nothing, the body. @param {HTMLElement[]} content */
  #notify(...content) {
    fill(this.#notice, content);
    this.#plan.body.hidden = content.length > 0;
  }

  /** @param {any} answer */
  #receive(answer) {
    const { error, isPassing } = answer;
    const retry = () => {
      this.#feed.forget();
      dispatchEvent(new Event("retry"));
    };
    this.#isCurrent = !error;
    this.#plan.hear?.(answer);
    if (!error) this.#notify();
    else this.#notify(problemCard(error), ...(isPassing ? [h("button", { click: retry }, say("retry"))] : []));
    underlineFound((this.#problems = error ? [error] : (this.#plan.show(answer) ?? [])));
    if (this.#isCurrent) this.#plan.follow?.();
    this.element.setAttribute("aria-busy", "false");
  }
}
