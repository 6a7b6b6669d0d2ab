// The example: editing it, and marking its constructs by pointer or keyboard.

import * as api from "./api.js";
import { button, byId, html } from "./dom.js";
import { Editor } from "./editor.js";
import { Positions, carry } from "./positions.js";

/** @import { Mark } from "./types.js" */
/** @import { Work } from "./work.js" */

/** @type {(a: Mark, b: Mark) => boolean} */
const same = (a, b) => a.start === b.start && a.end === b.end && a.kind === b.kind;

export class ExamplePanel {
  editor = new Editor(byId("example"), byId("example-problems"), {
    language: "java",
    label: "Java example. Control+Enter marks the construct at the cursor.",
    placeholder: "Paste some Java. A sketch will do.",
  });
  /** @type {Mark[]} The constructs of the text, smallest first; none while it is being parsed. */
  #constructs = [];
  #marking = true;
  #work;
  #changed;

  /**
   * @param {Work} work
   * @param {(typing: boolean) => void} changed
   */
  constructor(work, changed) {
    this.#work = work;
    this.#changed = changed;
    const { input, copy } = this.editor;
    input.addEventListener("input", (event) => this.#edited(event));
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.#toggle(this.#pick(input.selectionStart));
    });
    for (const event of ["keyup", "click"]) input.addEventListener(event, () => this.#showTrail());
    copy.addEventListener("mouseover", (event) => this.#hover(this.#pick(this.editor.offsetOf(event.target))));
    copy.addEventListener("mouseleave", () => this.#hover(undefined));
    copy.addEventListener("click", (event) => {
      const offset = this.editor.offsetOf(event.target);
      if (offset === undefined) return;
      this.editor.moveCaret(offset);
      this.#toggle(this.#pick(offset));
    });
    byId("mode-mark").addEventListener("click", () => this.#setMarking(true));
    byId("mode-edit").addEventListener("click", () => {
      this.#setMarking(false);
      input.focus();
    });
    byId("clear-marks").addEventListener("click", () => this.#setMarks([]));
  }

  /** Shows the work as it stands, after loading or resetting it. */
  async load() {
    this.editor.text = this.#work.source;
    this.#setMarking(this.#work.source !== "");
    await this.parse();
  }

  /** Learns the constructs of the text, and settles each mark on the nearest one of its kind. */
  async parse() {
    const source = this.#work.source;
    const constructs = await api.constructs(source);
    if (source !== this.#work.source) return;
    const positions = new Positions(source);
    this.#constructs = constructs
      .map((construct) => ({ ...positions.range(construct), kind: construct.kind }))
      .reverse()
      .sort((a, b) => a.end - a.start - (b.end - b.start));
    this.#work.marks = this.#work.marks.map((mark) => this.#nearest(mark) ?? mark);
    this.#showMarks();
  }

  /** The marks that lie on a construct. The others wait for half-typed code to be whole again. */
  get marks() {
    return this.#work.marks.filter((mark) => this.#constructs.some((construct) => same(construct, mark)));
  }

  /** @param {Mark} mark */
  #nearest(mark) {
    const anchored = this.#constructs.filter((other) => other.start === mark.start || other.end === mark.end);
    /** @type {(other: Mark) => number} */
    const distance = (other) => Math.abs(other.start - mark.start) + Math.abs(other.end - mark.end);
    return anchored.filter((other) => other.kind === mark.kind || !distance(other))
      .sort((a, b) => distance(a) - distance(b) || Number(b.kind === mark.kind) - Number(a.kind === mark.kind))
      .at(0);
  }

  /** @param {Event} event */
  #edited(event) {
    const { text, input } = this.editor;
    this.#work.marks = carry(this.#work.marks, this.#work.source, text, input.selectionEnd);
    this.#work.source = text;
    this.#constructs = [];
    const pasted = event instanceof InputEvent && event.inputType === "insertFromPaste";
    this.#setMarking(pasted && this.#work.marks.length === 0);
    this.#changed(true);
  }

  /** @param {number} offset */
  #around(offset) {
    return this.#constructs.filter(({ start, end }) => start <= offset && offset < end);
  }

  /**
   * What a click means: a construct of the kind marked so far, or else the smallest one.
   * @param {number | undefined} offset
   */
  #pick(offset) {
    const around = offset === undefined ? [] : this.#around(offset);
    return around.find(({ kind }) => this.marks.some((mark) => mark.kind === kind)) ?? around.at(0);
  }

  /** @param {Mark | undefined} construct */
  #toggle(construct) {
    if (!construct) return;
    const marks = this.marks;
    if (marks.some((mark) => same(mark, construct))) {
      this.#setMarks(marks.filter((mark) => !same(mark, construct)));
    } else {
      // Choosing a wider or a narrower construct moves the mark there.
      const apart = marks.filter((mark) => mark.end <= construct.start || construct.end <= mark.start);
      const kept = marks.filter((mark) => mark.kind === construct.kind || apart.includes(mark));
      this.#setMarks([...kept, construct]);
    }
  }

  /** @param {Mark[]} marks */
  #setMarks(marks) {
    this.#work.marks = marks;
    this.#showMarks();
    this.#changed(false);
  }

  /** @param {boolean} marking */
  #setMarking(marking) {
    this.#marking = marking;
    this.editor.root.classList.toggle("marking", marking);
    byId("mode-mark").ariaPressed = String(marking);
    byId("mode-edit").ariaPressed = String(!marking);
    this.#showMarks();
  }

  /** @param {Mark | undefined} construct */
  #hover(construct) {
    this.editor.paint("hovered", construct ? [construct] : []);
    this.editor.copy.title = construct ? construct.kind.replaceAll("_", " ") : "";
  }

  #showMarks() {
    const marks = this.#constructs.length ? this.marks : this.#work.marks;
    this.editor.paint("marked", marks);
    byId("mark-count").textContent = marks.length ? `${marks.length} wanted` : "";
    byId("clear-marks").hidden = marks.length === 0;
    this.#showTrail();
  }

  /** Lists the constructs around the cursor, widest first, each as a button that marks it. */
  #showTrail() {
    const trail = byId("constructs");
    const focused = [...trail.children].findIndex((child) => child === document.activeElement);
    const buttons = this.#around(this.editor.input.selectionStart).slice(0, 5).reverse().map((construct) => {
      const pressed = this.#work.marks.some((mark) => same(mark, construct));
      const name = construct.kind.replaceAll("_", " ");
      const element = button(() => this.#toggle(construct), { class: "right", "aria-pressed": pressed }, name);
      for (const event of ["mouseenter", "focus"]) element.addEventListener(event, () => this.#hover(construct));
      for (const event of ["mouseleave", "blur"]) element.addEventListener(event, () => this.#hover(undefined));
      return element;
    });
    const hint = this.#marking
      ? "Click what you want; the rest is unwanted."
      : "Ctrl+Enter marks the construct at the cursor.";
    trail.replaceChildren(...(buttons.length ? buttons : [html("span", {}, hint)]));
    buttons[focused]?.focus();
  }
}
