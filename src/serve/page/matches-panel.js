// The matches, grouped by file and paged, with the question that would tell candidates apart.

import { button, byId, html, notice, plural } from "./dom.js";
import { highlight } from "./highlight.js";
import { samePlace } from "./work.js";

/** @import { Match, Place, Question, Results, Table } from "./types.js" */
/** @import { Work } from "./work.js" */

/**
 * @param {Match} match
 * @returns {HTMLElement}
 */
function drawExcerpt({ excerpt, first_line }) {
  /** @type {HTMLElement[][]} */
  const lines = [[]];
  // Of a construct with a body, only the header is lit.
  let inBody = false;
  for (const [part, text] of excerpt.entries()) {
    for (const [index, piece] of text.split("\n").entries()) {
      if (index > 0) lines.push([]);
      const code = piece.trimStart();
      const tokens = highlight(code, "java").map((token) => token.element);
      const indent = html("span", {}, piece.slice(0, piece.length - code.length));
      lines[lines.length - 1].push(indent, html(part === 1 && code && !inBody ? "mark" : "span", {}, ...tokens));
      inBody ||= part === 1 && code.trimEnd().endsWith("{");
    }
  }
  const cells = lines.flatMap((line, index) => [
    html("span", { class: "gutter" }, String(first_line + index)),
    html("code", {}, ...line),
  ]);
  return html("div", { class: "excerpt" }, ...cells);
}

/**
 * @param {string} path
 * @returns {HTMLElement}
 */
function drawPath(path) {
  const name = path.lastIndexOf("/") + 1;
  return html("h3", {}, html("span", {}, path.slice(0, name)), path.slice(name));
}

/**
 * @param {Table} table
 * @returns {HTMLElement}
 */
function drawTable({ relation, columns, rows, total }) {
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  return html(
    "section",
    { class: "file" },
    html("h3", {}, relation, html("span", {}, ` ${plural(total, "row", "rows")}`)),
    html("table", { class: "rows" }, row("th", columns), ...rows.map((cells) => row("td", cells))),
  );
}

export class MatchesPanel {
  #list = byId("matches");
  #page = 0;
  #work;
  #judge;

  /**
   * @param {Work} work
   * @param {{judge: (place: Place, wanted: boolean) => void, turn: (page: number) => void}} actions
   */
  constructor(work, { judge, turn }) {
    this.#work = work;
    this.#judge = judge;
    byId("previous").addEventListener("click", () => turn(this.#page - 1));
    byId("next").addEventListener("click", () => turn(this.#page + 1));
  }

  /**
   * @param {Results} results
   * @param {Question | null} question
   * @param {number} milliseconds
   */
  show({ total, files, page, pages, matches, tables }, question, milliseconds) {
    const focused = this.#focused();
    const sections = [...Map.groupBy(matches, (match) => match.place.path)].map(([path, group]) =>
      html("section", { class: "file" }, drawPath(path), ...group.map((match) => this.#drawMatch(match))),
    );
    const body = [...sections, ...tables.map(drawTable)];
    if (!body.length) body.push(notice("empty", "No matches", "Nothing in the searched code fits this query."));
    this.#list.replaceChildren(...(question ? [this.#drawQuestion(question)] : []), ...body);
    if (page !== this.#page || focused < 0) this.#list.scrollTo(0, 0);
    if (focused >= 0) this.#focus(page === this.#page ? focused : 0);

    const found = total ? `${total.toLocaleString("en")} in ${plural(files, "file", "files")} · ` : "";
    byId("summary").textContent = `${found}${Math.round(milliseconds)} ms`;
    this.#page = page;
    byId("pager").hidden = pages < 2;
    byId("page").textContent = `${page + 1} of ${pages}`;
    byId("previous").toggleAttribute("disabled", page === 0);
    byId("next").toggleAttribute("disabled", page + 1 >= pages);
  }

  /** @param {HTMLElement} element What to show in place of matches. */
  showNotice(element) {
    this.#list.replaceChildren(element);
    byId("summary").textContent = "";
    byId("pager").hidden = true;
  }

  /** Old matches stay while new ones are sought, so that the page does not jump. */
  showBusy() {
    if (!this.#list.querySelector(".file")) {
      this.showNotice(notice("busy", "Searching", "Escape cancels."));
    }
    byId("summary").textContent = "Searching…";
  }

  /**
   * @param {string} key
   * @returns {boolean} Whether the key means something here.
   */
  press(key) {
    const current = document.activeElement?.closest(".match");
    /** @type {(selector: string) => void} */
    const click = (selector) => current?.querySelector(selector)?.dispatchEvent(new Event("click"));
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      j: () => this.#focus(this.#focused() + 1),
      k: () => this.#focus(this.#focused() - 1),
      y: () => click(".right"),
      n: () => click(".wrong"),
      "[": () => byId("previous").click(),
      "]": () => byId("next").click(),
    };
    actions[key]?.();
    return key in actions;
  }

  #focused() {
    return [...this.#list.querySelectorAll("article")].findIndex((match) => match.contains(document.activeElement));
  }

  /** @param {number} index */
  #focus(index) {
    const matches = this.#list.querySelectorAll("article");
    matches[Math.max(0, Math.min(index, matches.length - 1))]?.focus();
  }

  /** @param {Match} match */
  #drawMatch(match) {
    const { place } = match;
    const given = this.#work.answers.find((answer) => samePlace(answer.place, place))?.saved.wanted;
    /** @type {(wanted: boolean, sign: string, label: string) => HTMLElement} */
    const verdict = (wanted, sign, label) =>
      button(
        () => this.#judge(place, wanted),
        { class: label.toLowerCase(), title: label, "aria-label": label, "aria-pressed": given === wanted },
        sign,
        html("span", {}, ` ${label}`),
      );
    return html(
      "article",
      { class: "match", tabindex: -1, "aria-label": `${place.kind} at line ${place.line}` },
      html("div", {}, drawExcerpt(match), match.label && html("p", { class: "label" }, match.label)),
      html(
        "div",
        { class: "verdict" },
        verdict(true, "✓", "Right"),
        verdict(false, "✕", "Wrong"),
      ),
    );
  }

  /** @param {Question} question */
  #drawQuestion({ match, matched, rival }) {
    const stance = matched ? "This query finds it, but another that fits does not" : "This query skips it, but another that fits finds it";
    const name = match.place.path.split("/").at(-1);
    return html(
      "section",
      { class: "question" },
      html("header", {}, html("h3", {}, `Do you want this one, in ${name}?`), html("p", {}, `${stance}: ${rival}`)),
      this.#drawMatch(match),
    );
  }
}
