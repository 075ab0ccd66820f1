// Turns the service's messages, which name parameters, into the page's own words.

/** Text in double quotes is the user's own, and stays as it is. */
const QUOTED = /("(?:[^"\\]|\\.)*")/;
/** A name, and any value after an equals sign. */
const NAME = /(?<![\w.=&-])([a-z][\w.]*\w)(?:=([[(][^\])]*[\])]|[\w./-]*\w))?/g;

/**
 * Replaces each parameter in `message` with the label of its field.
 * @param {string} message
 * @param {{ name: string, label: string }[]} fields
 */
export function withLabels(message, fields) {
  /** @type {(isFirst: boolean) => (all: string, name: string, value: string | undefined, at: number, text: string) => string} */
  const replacer = (isFirst) => (all, name, value, at, text) => {
    const label = fields.find((field) => field.name === name && field.label !== name)?.label;
    // A name such as "range" is also a plain word. It is a parameter only as the subject, with a value, or in "leave it out".
    const isParameter = value || /[_.]/.test(name) || (isFirst && at === 0) || text.endsWith("leave ", at);
    return label && isParameter ? `“${label}”${value ? ` = ${value}` : ""}` : all;
  };
  return message.split(QUOTED).map((piece, at) => (at % 2 ? piece : piece.replace(NAME, replacer(at === 0)))).join("");
}

/**
 * Gives a message a capital letter and a full stop. A name such as `f16` or `module_name` keeps its small letter.
 * @param {string} text
 */
export function sentence(text) {
  return `${/^[a-z]+ /.test(text) ? capitalised(text) : text}.`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

/**
 * A title as it is written within a sentence.
 * @param {string} title
 */
export function uncapitalised(title) {
  return title.replace(/^./, (letter) => letter.toLowerCase());
}

/** @param {string[]} items */
export function listed(items) {
  return new Intl.ListFormat("en-GB").format(items);
}
