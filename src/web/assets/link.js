// The page's URL: what its query string and its fragment hold.

import { withQuery } from "./api.js";
import { RTL_OPTIONS } from "./settings.js";

/** The options that shape a design's files, but change none of its results. */
export const OPTIONS = [...RTL_OPTIONS, "byte_order"];

/**
 * @param {URLSearchParams} query
 * @param {string[]} names
 */
export function only(query, names) {
  return new URLSearchParams([...query].filter(([name]) => names.includes(name)));
}

/**
 * @param {URLSearchParams} query
 * @param {string[]} names
 */
export function without(query, names) {
  return new URLSearchParams([...query].filter(([name]) => !names.includes(name)));
}

/** @param {(URLSearchParams | string)[]} queries */
export function join(...queries) {
  return new URLSearchParams(queries.flatMap((query) => [...new URLSearchParams(query)]));
}

/** The design in the URL, with its range and any target. */
export function linkedDesign() {
  return without(new URLSearchParams(location.search), OPTIONS);
}

export function linkedOptions() {
  return only(new URLSearchParams(location.search), OPTIONS);
}

/**
 * Adds to `query` those of the `options` that it lacks. The query of a search's row has some of its own.
 * @param {URLSearchParams | string} query
 * @param {URLSearchParams} options
 */
export function withOptions(query, options) {
  return join(query, without(options, [...new URLSearchParams(query).keys()]));
}

/**
 * @param {URLSearchParams | string} design
 * @param {string} fragment With its #.
 * @param {URLSearchParams} [options]
 */
export function link(design, fragment, options = linkedOptions()) {
  return withQuery(location.pathname, withOptions(design, options)) + fragment;
}

/**
 * Shows another URL's view, without loading the page again.
 * @param {string} url
 */
export function go(url) {
  history.pushState(null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}
