// Questions to the server.

import { say } from "./about.js";
import { locale } from "./preferences.js";

/** @import { Problem } from "./types.js" */

/**
 * Asks one question. Whatever goes wrong, the answer is an `error` that can be shown.
 * @param {string} verb
 * @param {object} fields
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function ask(verb, fields, signal) {
  const headers = { "Content-Type": "application/json", "Accept-Language": locale() };
  // Half of a surrogate pair is no text to the server.
  const whole = (/** @type {string} */ _, /** @type {unknown} */ value) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  try {
    const response = await fetch(`api/${verb}`, {
      method: "POST",
      headers,
      body: JSON.stringify(fields, whole),
      signal,
    });
    return { ...(await response.json()), isPassing: response.status >= 500 };
  } catch {
    /** @type {Problem} */
    const error = { severity: "error", code: "connection", message: say("offline"), hints: [say("offline-hint")] };
    return { error, isPassing: true };
  }
}

/** Keeps one answer up to date. A question that is overtaken is withdrawn, which stops its run on the server. */
export class Feed {
  #verb;
  #receive;
  #wanted = "";
  /** @type {AbortController | null} */
  #pending = null;

  /**
   * @param {string} verb
   * @param {(answer: any) => void} receive
   */
  constructor(verb, receive) {
    this.#verb = verb;
    this.#receive = receive;
  }

  /**
   * Asks after a pause, unless this very question was the last.
   * @param {object} fields
   * @param {number} pause in milliseconds
   * @returns {boolean} whether the question is new
   */
  want(fields, pause) {
    const wanted = JSON.stringify(fields);
    if (wanted === this.#wanted) return false;
    this.#pending?.abort();
    this.#wanted = wanted;
    const { signal } = (this.#pending = new AbortController());
    setTimeout(async () => {
      const answer = await ask(this.#verb, fields, signal);
      if (signal.aborted) return;
      this.#pending = null;
      this.#receive(answer);
    }, pause);
    return true;
  }

  /** Withdraws the question if it has no answer yet. */
  rest() {
    if (this.#pending) this.forget();
  }

  /** Makes the next question new, whatever it is. */
  forget() {
    this.#pending?.abort();
    [this.#wanted, this.#pending] = ["", null];
  }
}
