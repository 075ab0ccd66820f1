// The page's URL. Its query string is a design and the options of its RTL, exactly as the API takes them.
//
// Its fragment is `#VIEW?STATE`. VIEW is `need`, `design`, `rom`, `jobs` or `jobs/ID`. Every view carries this STATE along:
// - the need, as `/v1/design` takes it, with the options that it was searched under;
// - `chosen`: the names of the options in the query string that the search set, and the user did not;
// - `edited`: present once the design is no longer the one that the search found;
// - `inputs`: the text under "Try it".

import { withQuery } from "./api.js";
import { HARDWARE, LIMITS, RTL_OPTIONS } from "./settings.js";

/** The options that shape a design's files, but change none of its results. */
export const OPTIONS = [...RTL_OPTIONS, "byte_order"];
/** The parameters of a need that say what is computed. */
export const FORMATS = ["function", "format", "output_format"];
/** The parameters of a need that a unit is judged by. */
export const DEMANDS = ["target", "minimize", "saturation", "monotonic", ...LIMITS];
const NEED = [...FORMATS, ...DEMANDS, "range", "outside", ...HARDWARE];
const CARRIED = [...NEED, "chosen", "edited", "inputs"];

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

/** The STATE in the fragment. */
export function linkedState() {
  return new URLSearchParams(/\?(.*)/.exec(location.hash)?.[1] ?? "");
}

export function linkedNeed() {
  return only(linkedState(), NEED);
}

/** The names of the options that the search set. */
export function chosenOptions() {
  return linkedState().get("chosen")?.split(",") ?? [];
}

/** The options in the link that the user set, and the search did not. */
export function ownOptions() {
  return without(linkedOptions(), chosenOptions());
}

/**
 * The fragment of a view, with the state that every view carries.
 * @param {string} view
 * @param {Record<string, string>} [changes] An empty value removes its name.
 * @param {URLSearchParams} [state]
 */
export function fragment(view, changes = {}, state = only(linkedState(), CARRIED)) {
  const pairs = Object.entries({ ...Object.fromEntries(state), ...changes }).filter(([, value]) => value);
  return withQuery(`#${view}`, new URLSearchParams(pairs));
}

/**
 * The fragment for a design that is not the search's answer. It is empty if there is no state to carry.
 * @param {Record<string, string>} [changes]
 */
export function designFragment(changes = {}) {
  return fragment("design", { edited: linkedNeed().size ? "true" : "", ...changes }).replace(/^#design$/, "");
}

/**
 * The link that opens another design under Parameters, with the user's own options and the state.
 * @param {string} query
 * @param {URLSearchParams} [options]
 */
export function linkToDesign(query, options = ownOptions()) {
  const names = [...new URLSearchParams(query).keys()];
  // The query of a job's row has the options that its search chose. They must not pass to the need's next search.
  const chosen = names.filter((name) => linkedNeed().size && OPTIONS.includes(name) && !options.has(name));
  const more = without(options, names);
  return `?${query}${more.size ? `&${more}` : ""}${designFragment({ chosen: String(chosen) })}`;
}

/**
 * The present fragment, with some `changes` to its state.
 * @param {Record<string, string>} changes
 */
export function amended(changes) {
  const view = /^#([^?]+)/.exec(location.hash)?.[1] ?? (linkedDesign().size ? "design" : "need");
  // A design with no state needs no fragment.
  return fragment(view, changes, linkedState()).replace(/^#design$/, (all) => (linkedDesign().size ? "" : all));
}

/**
 * Changes the URL, but not the view.
 * @param {string} url
 * @param {"pushState" | "replaceState"} [how]
 */
export function record(url, how = "replaceState") {
  history[how](null, "", url);
  dispatchEvent(new Event("linkchange"));
}

/**
 * Shows another URL's view, without loading the page again.
 * @param {string} url
 */
export function go(url) {
  record(url, "pushState");
  dispatchEvent(new PopStateEvent("popstate"));
}

/**
 * Puts some `changes` into the state of the present URL.
 * @param {Record<string, string>} changes
 */
export function remember(changes) {
  record(location.pathname + location.search + amended(changes));
}
