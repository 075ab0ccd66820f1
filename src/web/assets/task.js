// Runs async work that newer work may cancel, and handles its failures.

import { Problem } from "./api.js";

/** The milliseconds to wait for another keystroke. */
export const TYPING_PAUSE = 150;

/** Hands out abort signals, of which only the latest is live. */
export class Latest {
  #controller = new AbortController();

  next() {
    this.stop();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }

  stop() {
    this.#controller.abort();
  }
}

/**
 * Runs `work`, and hands its failure to `show`, unless it was only superseded.
 * @param {() => Promise<unknown>} work
 * @param {HTMLElement | ((problem: Problem) => void)} show An element is emptied first.
 */
export async function attempt(work, show) {
  if (show instanceof HTMLElement) show.textContent = "";
  try {
    await work();
  } catch (error) {
    if (error instanceof DOMException && error.name === "AbortError") return;
    const problem = error instanceof Problem ? error : new Problem(String(error), 0);
    if (show instanceof HTMLElement) show.textContent = problem.message;
    else show(problem);
  }
}

/**
 * Waits, and then fails if `signal` has been aborted.
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

/**
 * Repeats `step` until it returns null or the service refuses it, and keeps trying while the service restarts.
 * @param {() => Promise<number | null>} step Returns the milliseconds until the next one.
 * @param {HTMLElement} problemBox
 * @param {AbortSignal} signal
 */
export async function poll(step, problemBox, signal) {
  /** @type {number | null} */
  let delay = 0;
  let complaint = "";
  while (delay !== null && !signal.aborted) {
    const once = async () => {
      if (delay) await pause(delay, signal);
      delay = await step();
      if (problemBox.textContent === complaint) problemBox.textContent = "";
    };
    await attempt(once, (problem) => {
      problemBox.textContent = complaint = problem.message;
      delay = problem.status === 0 || problem.status >= 500 ? 2000 : null;
    });
  }
}
