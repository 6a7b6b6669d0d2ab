// Building elements. Strings only ever become text nodes, so nothing is read as markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 * @returns {E}
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {() => void} action
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 * @returns {HTMLButtonElement}
 */
export function button(action, attributes, ...children) {
  const element = html("button", attributes, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * A message, with what it has in backticks set as code.
 * @param {string} message
 * @returns {Child[]}
 */
export function prose(message) {
  return message.split(/`([^`]+)`/).map((text, index) => (index % 2 ? html("code", {}, text) : text));
}

/**
 * What a panel shows when it has nothing else to show.
 * @param {"hint" | "empty" | "busy" | "error"} mood
 * @param {string} title
 * @param {Child[]} paragraphs
 * @returns {HTMLElement}
 */
export function notice(mood, title, ...paragraphs) {
  const body = paragraphs.map((text) => text && html("p", {}, ...(typeof text === "string" ? prose(text) : [text])));
  return html("div", { class: `notice ${mood}` }, html("h3", {}, title), ...body);
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 * @returns {string}
 */
export function plural(count, one, many) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
