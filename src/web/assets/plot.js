// Shows one of the service's SVG plots at the width that there is room for.

import { request } from "./api.js";
import { el } from "./dom.js";
import { whenBack } from "./outage.js";
import { Latest, attempt, pause } from "./task.js";

const [LEAST_WIDTH, MOST_WIDTH] = [320, 2000];

export class Plot {
  #figure;
  #isFitted;
  #latest = new Latest();
  #path = "";
  #width = 0;
  /** Called with each picture that is shown. @type {(svg: SVGSVGElement) => void} */
  onshow = () => {};
  /** The link of a point. */
  linkTo = (/** @type {string} */ query) => `?${query}`;

  /**
   * @param {HTMLElement} figure
   * @param {"fitted" | "fixed"} [sizing] Whether the picture takes a width.
   */
  constructor(figure, sizing = "fitted") {
    this.#figure = figure;
    this.#isFitted = sizing === "fitted";
    figure.onkeydown = moveFocus;
    if (!this.#isFitted) return;
    new ResizeObserver(() => {
      if (this.#path && figure.clientWidth && Math.abs(this.#room() - this.#width) > 24) this.show(this.#path, 150);
    }).observe(figure);
  }

  #room() {
    return Math.min(Math.max(this.#figure.clientWidth, LEAST_WIDTH), MOST_WIDTH);
  }

  /** Greys out the picture, which is about to be replaced. */
  expire() {
    this.#latest.stop();
    this.#path = "";
    this.#figure.ariaBusy = "true";
  }

  /** @param {Node[]} message What to show instead. */
  clear(...message) {
    this.expire();
    this.#figure.ariaBusy = null;
    this.#figure.replaceChildren(...message);
  }

  /**
   * @param {string} path
   * @param {number} [delay] In milliseconds.
   */
  async show(path, delay = 0) {
    const signal = this.#latest.next();
    this.#path = path;
    const load = async () => {
      if (delay) await pause(delay, signal);
      this.#width = this.#room();
      const sized = `${path}${path.includes("?") ? "&" : "?"}width=${this.#width}`;
      const text = await (await request(this.#isFitted ? sized : path, { signal })).text();
      signal.throwIfAborted();
      const svg = parse(text, this.linkTo);
      this.#figure.replaceChildren(svg);
      this.#figure.ariaBusy = null;
      this.onshow(svg);
    };
    await attempt(load, (problem) => {
      this.clear(el("p", { className: "problem", role: "alert" }, problem.message));
      whenBack(problem, () => this.show(path), this.#latest.next());
    });
  }
}

/**
 * The picture, with a link around each point. Its style sheet would break the page's
 * Content-Security-Policy, so that goes, and plot.css holds the same rules.
 * @param {string} text
 * @param {(query: string) => string} linkTo
 */
function parse(text, linkTo) {
  const parsed = new DOMParser().parseFromString(text.replace(/<style>[^<]*<\/style>/, ""), "image/svg+xml");
  const svg = parsed.querySelector("svg");
  if (!svg) throw new Error("the plot is not SVG");
  const points = svg.querySelectorAll("[data-query]");
  svg.role = points.length ? "group" : "img";
  points.forEach((point, index) => {
    const link = document.createElementNS("http://www.w3.org/2000/svg", "a");
    link.setAttribute("href", linkTo(point.getAttribute("data-query") ?? ""));
    link.ariaLabel = point.textContent;
    link.tabIndex = index ? -1 : 0;
    point.replaceWith(link);
    link.append(point);
  });
  return svg;
}

/**
 * The points are one stop for Tab, and the arrow keys move among them.
 * @param {KeyboardEvent} event
 */
function moveFocus(event) {
  const from = event.target;
  if (!(from instanceof SVGAElement) || event.altKey) return;
  const links = [...(from.ownerSVGElement?.querySelectorAll("a") ?? [])].map((link) => /** @type {Element} */ (link));
  const at = links.indexOf(from);
  /** @type {Record<string, number>} */
  const places = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: -1 };
  if (!(event.key in places)) return;
  const to = links.at(places[event.key] % links.length);
  if (!(to instanceof SVGAElement)) return;
  event.preventDefault();
  from.tabIndex = -1;
  to.tabIndex = 0;
  to.focus();
}
