// Calls the service. Paths are relative, so the page also works below a proxy's prefix.

/** @import { Row } from "./types.js" */
import { GATEWAY_STATUSES, OUTAGE, noteOutage } from "./outage.js";
import { askForToken, token } from "./token.js";

/** A request that failed, with the other fields of the service's error. */
export class Problem extends Error {
  /**
   * @param {string} detail
   * @param {number} status 0 if there was no answer.
   * @param {{ parameter?: string, code?: string, report?: unknown, nearest?: Row }} [body]
   */
  constructor(detail, status, { parameter, code, report, nearest } = {}) {
    super(detail);
    this.status = status;
    this.parameter = parameter;
    this.code = code;
    this.report = report;
    this.nearest = nearest;
  }
}

function outage() {
  noteOutage();
  return new Problem(OUTAGE, 0);
}

/**
 * Sends a request, and returns its answer. Throws if the request fails.
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function request(path, options = {}) {
  const headers = new Headers(typeof options.body === "string" ? { "Content-Type": "application/json" } : {});
  if (token()) headers.set("Authorization", `Bearer ${token()}`);
  const response = await fetch(path, { ...options, headers }).catch(() => {
    options.signal?.throwIfAborted();
    throw outage();
  });
  if (response.ok) return response;
  if (response.status === 401) askForToken();
  const problem = await response.json().catch(() => ({}));
  options.signal?.throwIfAborted();
  if (!problem.detail && GATEWAY_STATUSES.includes(response.status)) throw outage();
  throw new Problem(problem.detail ?? `The answer was HTTP ${response.status}.`, response.status, problem);
}

/**
 * Never returns once its signal is aborted, so a caller can't show a stale answer.
 * @param {string} path
 * @param {RequestInit} options
 */
async function json(path, options) {
  const value = await (await request(path, options)).json();
  options.signal?.throwIfAborted();
  return value;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export function get(path, signal) {
  return json(path, { signal });
}

/**
 * @param {string} path
 * @param {unknown} [body] A file goes as it is, and anything else as JSON.
 * @param {AbortSignal} [signal]
 */
export function post(path, body, signal) {
  return json(path, { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body), signal });
}

/**
 * @param {string} path
 * @param {URLSearchParams | Record<string, string>} query
 */
export function withQuery(path, query) {
  const text = new URLSearchParams(query).toString();
  return text ? `${path}?${text}` : path;
}
