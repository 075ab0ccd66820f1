// A set of files: a link that saves each, and a button that copies its curl command.

/** @import { Problem } from "./api.js" */
import { request } from "./api.js";
import { CommandBox, curl } from "./curl.js";
import { button, el, isPlain } from "./dom.js";
import { attempt } from "./task.js";

/**
 * @param {string} name
 * @param {Blob} content
 */
export function saveAs(name, content) {
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Downloads {
  #box = new CommandBox();
  #problem = el("p", { className: "problem", role: "alert" });
  #links;
  #pathOf;
  #nameOf;
  /** The file whose command is shown, once one has been clicked. */
  #chosen = "";
  /** A hook that may show a problem elsewhere. It returns whether it did. @type {(problem: Problem) => boolean} */
  explain = () => false;

  /**
   * @param {{ name: string, purpose: () => string }[]} files
   * @param {(name: string) => string} pathOf
   * @param {(name: string) => string} [nameOf] The name that a file is saved under.
   */
  constructor(files, pathOf, nameOf = (name) => name) {
    this.#pathOf = pathOf;
    this.#nameOf = nameOf;
    const list = el("ul", { className: "downloads" });
    this.#links = files.map(({ name, purpose }) => {
      const [label, note] = [el("b", {}, name), el("small")];
      const link = el("a", { download: name }, label, " ", note);
      link.onclick = (event) => {
        if (!isPlain(event)) return;
        event.preventDefault();
        this.#save(name, link);
      };
      const ariaLabel = `Copy the curl command for ${name}`;
      const item = el("li", {}, link, button("curl", () => this.#box.copy(this.#choose(name)), { ariaLabel }));
      list.append(item);
      return { name, purpose, item, link, label, note };
    });
    this.element = el("div", {}, list, this.#problem, this.#box.element);
  }

  /**
   * @param {boolean} available Whether there is anything to download now.
   * @param {(name: string) => boolean} [exists] Whether to list a file.
   */
  refresh(available, exists = () => true) {
    this.element.inert = !available;
    this.#problem.textContent = "";
    if (!exists(this.#chosen)) this.#chosen = "";
    for (const { name, purpose, item, link, label, note } of this.#links) {
      item.hidden = !exists(name);
      note.textContent = purpose();
      link.href = this.#pathOf(name);
      link.download = label.textContent = this.#nameOf(name);
    }
    this.#box.show(available && this.#chosen ? this.#choose(this.#chosen) : "");
  }

  /** @param {string} name */
  #choose(name) {
    this.#chosen = name;
    return curl(this.#pathOf(name), { saveAs: this.#nameOf(name) });
  }

  /**
   * A plain link could neither send the token nor say why a file was refused.
   * @param {string} name
   * @param {HTMLAnchorElement} link
   */
  async #save(name, link) {
    this.#box.show(this.#choose(name));
    this.#problem.textContent = "";
    link.ariaBusy = "true";
    const save = async () => saveAs(link.download, await (await request(link.href)).blob());
    await attempt(save, (problem) => {
      if (!this.explain(problem)) this.#problem.textContent = `${link.download}: ${problem.message}`;
    });
    link.ariaBusy = null;
  }
}
