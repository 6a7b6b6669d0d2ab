// A code editor: a real textarea, for typing, undo and screen readers, over a coloured copy.

import { button, html, prose } from "./dom.js";
import { highlight } from "./highlight.js";
import { Positions } from "./positions.js";

/** @import { Language } from "./highlight.js" */
/** @import { Problem, Range } from "./types.js" */

export class Editor {
  /** @type {{start: number, element: HTMLElement}[]} */
  #tokens = [];
  #gutter = html("pre", { class: "gutter", "aria-hidden": true });
  #language;
  #problemList;
  copy = html("pre", { "aria-hidden": true });

  /**
   * @param {HTMLElement} parent
   * @param {HTMLElement} problemList
   * @param {{language: Language, label: string, placeholder: string}} options
   */
  constructor(parent, problemList, { language, label, placeholder }) {
    this.#language = language;
    this.#problemList = problemList;
    this.input = html("textarea", { "aria-label": label, placeholder, spellcheck: false, autocapitalize: "off", wrap: "off" });
    this.root = html("div", { class: "editor" }, this.#gutter, html("div", { class: "sheet" }, this.copy, this.input));
    this.input.addEventListener("input", () => this.#redraw());
    parent.append(this.root);
    this.#redraw();
  }

  get text() {
    return this.input.value;
  }

  set text(text) {
    if (text === this.text) return;
    this.input.value = text;
    this.#redraw();
  }

  /**
   * Gives a class to the tokens in these ranges, and takes it from all others.
   * @param {string} name
   * @param {Range[]} ranges
   */
  paint(name, ranges) {
    this.#tokens.forEach(({ start, element }, index) => {
      const end = this.#tokens[index + 1]?.start ?? Infinity;
      element.classList.toggle(name, ranges.some((range) => range.start < end && start < range.end));
    });
  }

  /**
   * @param {EventTarget | null} target
   * @returns {number | undefined} Where the token under the pointer starts, unless it is blank.
   */
  offsetOf(target) {
    return this.#tokens.find(({ element }) => element === target && element.textContent?.trim())?.start;
  }

  /** @param {number} offset */
  moveCaret(offset) {
    this.input.setSelectionRange(offset, offset);
    this.input.focus({ preventScroll: true });
  }

  /** @param {number} offset */
  reveal(offset) {
    this.#tokens.findLast(({ start }) => start <= offset)?.element.scrollIntoView({ block: "nearest" });
  }

  /**
   * Underlines each problem in the text and lists it below, with a button that goes there.
   * @param {Problem[]} problems
   */
  showProblems(problems) {
    const positions = new Positions(this.text);
    /** @type {Range[]} */
    const faults = [];
    const items = problems.map((problem) => {
      if (!problem.span) return problemItem(problem);
      const { start, end } = positions.range(problem.span);
      if (problem.severity === "error") faults.push({ start, end: Math.max(end, start + 1) });
      const go = () => {
        this.moveCaret(start);
        this.reveal(start);
      };
      return problemItem(problem, button(go, {}, `${problem.span.line}:${problem.span.column}`));
    });
    this.#problemList.replaceChildren(...items);
    this.paint("faulty", faults);
    if (faults.length) this.reveal(faults[0].start);
  }

  #redraw() {
    this.#tokens = highlight(this.text, this.#language);
    const tokens = document.createDocumentFragment();
    for (const { element } of this.#tokens) tokens.append(element);
    this.copy.replaceChildren(tokens, "\n");
    this.#gutter.textContent = this.text.split("\n").map((_, index) => index + 1).join("\n");
    // The textarea scrolled to its caret before the copy had grown to make room.
    this.input.scrollTo(0, 0);
  }
}

/**
 * @param {Problem} problem
 * @param {HTMLElement | null} link
 * @returns {HTMLElement}
 */
export function problemItem({ severity, message, help }, link = null) {
  return html("li", { class: severity }, link, ...prose(message), help && html("span", { class: "help" }, ...prose(help)));
}
