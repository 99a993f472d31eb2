// The steps of a long run in full are too much to send, so they are fetched a window at a time.

import { ask } from "../api.js";

/** @import { Entry, Frame, Line, Problem } from "../types.js" */

/**
 * A step, with what only the steps before it in its window can tell.
 * @typedef {{ frame: Frame, legend: Map<string, Line>, oldState: Entry[] }} Loaded
 */

const WINDOW = 24;

/** How near the end of what is loaded the next window is asked for. */
const AHEAD = 8;

/** How many steps are kept. */
const KEPT = 1000;

export class Frames {
  #fields;
  #total;
  #arrived;
  /** @type {Map<number, Loaded>} */
  #loaded = new Map();
  #wanted = 1;
  #isAsking = false;
  #closed = new AbortController();

  /**
   * @param {object} fields the question that names the run
   * @param {number} total
   * @param {(error?: Problem) => void} arrived
   */
  constructor(fields, total, arrived) {
    this.#fields = fields;
    this.#total = total;
    this.#arrived = arrived;
  }

  /** A step if it is here. If it or its neighbours are not, they are sent for. @param {number} step */
  get(step) {
    this.#wanted = step;
    this.#fetch();
    return this.#loaded.get(step);
  }

  close() {
    this.#closed.abort();
  }

  /** One question at a time, about the latest step wanted: a dragged slider then costs few of them. */
  async #fetch() {
    const lacks = (/** @type {number} */ step) => step >= 1 && step <= this.#total && !this.#loaded.has(step);
    const near = Array.from({ length: AHEAD }, (_, far) => [this.#wanted + far, this.#wanted - far]).flat();
    const step = near.find(lacks);
    if (this.#isAsking || step === undefined) return;
    const isBackwards = lacks(step - 1) && !lacks(step + 1) && this.#loaded.size > 0;
    const from = isBackwards ? Math.max(1, step - WINDOW + 1) : step;
    this.#isAsking = true;
    const error = (await this.#load(from, WINDOW)) ?? (lacks(step) ? await this.#load(step, 1) : undefined);
    this.#isAsking = false;
    // A failure to fetch ahead is no reason to take away the step that is showing.
    const isNews = error ? lacks(this.#wanted) : !lacks(step);
    if (isNews && !this.#closed.signal.aborted) this.#arrived(error);
  }

  /** Slow steps come fewer at a time than were asked for. @param {number} first @param {number} count */
  async #load(first, count) {
    // The step before is there only to tell what changed.
    const from = Math.max(1, first - 1);
    /** @type {{ frames?: Frame[], error?: Problem }} */
    const { frames = [], error } = await ask(
      "frames",
      { ...this.#fields, from, count: count + 1 },
      this.#closed.signal,
    );
    const legend = new Map(frames.flatMap(({ legend }) => legend.map(({ name, term }) => [name, term])));
    if (this.#loaded.size > KEPT) this.#loaded.clear();
    let state = frames[0]?.state_before ?? [];
    for (const frame of frames) {
      if (frame.step >= first && !this.#loaded.has(frame.step))
        this.#loaded.set(frame.step, { frame, legend, oldState: state });
      state = frame.state ?? state;
    }
    return error;
  }
}
