// An outage of the service. Once the service answers again, the page drops its complaints and repeats the work that failed.

export const OUTAGE = "The service does not answer. The page waits for it to come back.";
/** What a proxy answers when the service behind it is down. */
export const GATEWAY_STATUSES = [502, 503, 504];
const PROBE_MILLISECONDS = 2000;

/** Settles when the present outage ends. @type {Promise<void> | undefined} */
let recovery;

/** Starts to watch for the end of an outage, unless that is under way. */
export function noteOutage() {
  recovery ??= probe();
}

async function probe() {
  for (let answer; !answer || GATEWAY_STATUSES.includes(answer.status); ) {
    await new Promise((resolve) => setTimeout(resolve, PROBE_MILLISECONDS));
    answer = await fetch("v1/presets", { signal: AbortSignal.timeout(5 * PROBE_MILLISECONDS) }).catch(() => {});
  }
  recovery = undefined;
  for (const box of document.querySelectorAll(".problem")) {
    if (box.textContent?.includes(OUTAGE)) box.textContent = "";
  }
}

/**
 * If `problem` is an outage, calls `retry` when that ends.
 * @param {Error} problem
 * @param {() => unknown} retry
 * @param {AbortSignal} [signal] Aborted if the work is no longer wanted.
 */
export function whenBack(problem, retry, signal) {
  if (problem.message === OUTAGE) recovery?.then(() => signal?.aborted || retry());
}
