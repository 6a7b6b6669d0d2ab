// Colours Java and Datalog by their tokens.

import { html } from "./dom.js";

/** @typedef {"java" | "datalog"} Language */

const KEYWORDS = {
  java: new Set(
    `abstract assert boolean break byte case catch char class continue default do double else enum
    extends false final finally float for if implements import instanceof int interface long native
    new null package permits private protected public record return sealed short static strictfp
    super switch synchronized this throw throws transient true try var void volatile while yield`.split(/\s+/),
  ),
  datalog: new Set(
    `.comp .decl .init .input .output .type as cat contains count false float match max mean min nil
    number ord range strlen substr sum symbol to_number to_string true unsigned`.split(/\s+/),
  ),
};

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>//.*|^\s*\*(?: .*|/|$)|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<string>"""[^]*?"""|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])+')`,
    String.raw`(?<number>\d\w*(?:\.\d\w*)?)`,
    String.raw`(?<word>(?:(?<=^|\n)\.|@)?[\p{L}_$][\p{L}\p{N}_$]*)`,
    String.raw`\s+|[^]`,
  ].join("|"),
  "gu",
);

/**
 * @param {RegExpExecArray} token
 * @param {Language} language
 * @returns {string}
 */
function colour(token, language) {
  const { comment, string, number, word } = token.groups ?? {};
  if (comment) return "comment";
  if (string) return "string";
  if (number) return "number";
  if (!word) return "";
  if (KEYWORDS[language].has(word)) return "keyword";
  if (/^[\p{Lu}@]/u.test(word)) return "type";
  return token.input[token.index + word.length] === "(" ? "call" : "";
}

/**
 * One element for each token, with the offset at which it starts.
 * @param {string} text
 * @param {Language} language
 * @returns {{start: number, element: HTMLElement}[]}
 */
export function highlight(text, language) {
  return [...text.matchAll(TOKEN)].map((token) => ({
    start: token.index,
    element: html("span", { class: colour(token, language) }, token[0]),
  }));
}
