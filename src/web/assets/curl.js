// The curl command for a request, and a box that shows one and copies it.

import { el } from "./dom.js";
import { token } from "./token.js";

/** @param {string} text */
function quote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The command does not contain the token, so it is safe to paste into a script or a message.
 * @param {string} path
 * @param {{ saveAs: string } | { body: unknown }} purpose
 */
export function curl(path, purpose) {
  const words = "body" in purpose ? ["--fail-with-body", "-d", quote(JSON.stringify(purpose.body))] : ["-fo", purpose.saveAs];
  if (token()) words.push("-H", '"Authorization: Bearer $RSQRT_TOKEN"');
  return ["curl", ...words, quote(new URL(path, location.href).href)].join(" ");
}

export class CommandBox {
  #code = el("code");
  #status = el("span", { className: "note", role: "status" });
  element = el("div", { className: "command" }, this.#code, this.#status);

  /** @param {string} command */
  show(command) {
    this.#code.textContent = command;
    this.#status.textContent = "";
  }

  /** @param {string} command */
  async copy(command) {
    for (const status of document.querySelectorAll(".command [role=status]")) status.textContent = "";
    this.show(command);
    let copied = true;
    try {
      await navigator.clipboard.writeText(command);
    } catch {
      // Plain HTTP to another machine, as on most lab networks, has no clipboard API.
      getSelection()?.selectAllChildren(this.#code);
      copied = document.execCommand("copy");
    }
    this.#status.textContent = copied ? "Copied" : "Selected: copy it with the keyboard";
  }
}
