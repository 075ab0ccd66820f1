// Calls the service. Paths are relative, so the page also works below a proxy's prefix.

import { askForToken, token } from "./token.js";

/** A request that failed, with the other fields of the service's error. */
export class Problem extends Error {
  /**
   * @param {string} detail
   * @param {number} status 0 if there was no answer.
   * @param {{ parameter?: string, code?: string, report?: unknown }} [body]
   */
  constructor(detail, status, { parameter, code, report } = {}) {
    super(detail);
    this.status = status;
    this.parameter = parameter;
    this.code = code;
    this.report = report;
  }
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
    throw new Problem("The service does not answer. Is it still running?", 0);
  });
  if (response.ok) return response;
  if (response.status === 401) askForToken();
  const problem = await response.json().catch(() => ({}));
  options.signal?.throwIfAborted();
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
