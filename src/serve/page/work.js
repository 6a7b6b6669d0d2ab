// The user's work, kept in the browser for each project so that a reload loses nothing.

/** @import { Answer, Mark, Place, Query } from "./types.js" */

/**
 * @typedef {object} Work
 * @property {string} description
 * @property {string} source
 * @property {Mark[]} marks
 * @property {Answer[]} answers
 * @property {Query | null} query The query last synthesized.
 * @property {string | null} draft The Datalog as last edited by hand.
 * @property {boolean} byHand Whether the draft, rather than the synthesized query, is in use.
 */

const WORKED_EXAMPLE = `class Loader {
  void load(String name) {
    try { read(name); }
    catch (IOException e) { log(e); }

    try { parse(name); }
    catch (ParseException e) { }

    // This is fine, so it is unmarked.
    try { check(name); }
    catch (IOException e) {
      log(e);
      throw new Failure(e);
    }
  }
}
`;

/**
 * @param {string} source
 * @returns {Work}
 */
export function blankWork(source = "") {
  return { description: "", source, marks: [], answers: [], query: null, draft: null, byHand: false };
}

/** @returns {Work} */
function workedExample() {
  // The kinds are filled in when the example is first parsed.
  const marks = ["catch (IOException e) { log(e); }", "catch (ParseException e) { }"].map((code) => {
    const start = WORKED_EXAMPLE.indexOf(code);
    return { start, end: start + code.length, kind: "" };
  });
  return { ...blankWork(WORKED_EXAMPLE), description: "Catch clauses that contain no throw statement", marks };
}

/**
 * @param {string} key
 * @returns {string | null}
 */
export function recall(key) {
  try {
    return localStorage.getItem(`squid-dl:${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`squid-dl:${key}`, value);
  } catch {
    // Storage is full or forbidden. The page still works, but a reload starts afresh.
  }
}

/**
 * @param {string} project
 * @returns {Work}
 */
export function loadWork(project) {
  try {
    return { ...workedExample(), ...JSON.parse(recall(project) ?? "{}") };
  } catch {
    return workedExample();
  }
}

/** @type {(a: Place, b: Place) => boolean} */
export const samePlace = (a, b) =>
  a.path === b.path && a.line === b.line && a.column === b.column && a.end_line === b.end_line && a.end_column === b.end_column;
