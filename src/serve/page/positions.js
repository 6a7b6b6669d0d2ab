// Converts between the server's lines and columns and the offsets of a JavaScript string.

/** @import { Mark, Range, Span } from "./types.js" */

export class Positions {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.lines = text.split("\n");
    let next = 0;
    this.starts = this.lines.map((line) => (next += line.length + 1) - line.length - 1);
  }

  /**
   * @param {Span} span
   * @returns {Range}
   */
  range(span) {
    return { start: this.#offset(span.line, span.column), end: this.#offset(span.end_line, span.end_column) };
  }

  /**
   * @param {Range} range
   * @returns {Span}
   */
  span(range) {
    const [line, column] = this.#position(range.start);
    const [end_line, end_column] = this.#position(range.end);
    return { line, column, end_line, end_column };
  }

  /**
   * @param {number} line
   * @param {number} column
   * @returns {number}
   */
  #offset(line, column) {
    if (line > this.lines.length) return this.text.length;
    return this.starts[line - 1] + [...this.lines[line - 1]].slice(0, column - 1).join("").length;
  }

  /**
   * @param {number} offset
   * @returns {[number, number]}
   */
  #position(offset) {
    const index = this.starts.findLastIndex((start) => start <= offset);
    return [index + 1, [...this.text.slice(this.starts[index], offset)].length + 1];
  }
}

/**
 * Carries marks across one edit. A mark goes when the edit replaces it or cuts one of its ends.
 * @param {Mark[]} marks
 * @param {string} before
 * @param {string} after
 * @param {number} caret Where the edit ends in `after`, which settles repeated text.
 * @returns {Mark[]}
 */
export function carry(marks, before, after, caret) {
  const shortest = Math.min(before.length, after.length);
  let tail = 0;
  while (tail < Math.min(shortest, after.length - caret) && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  let from = 0;
  while (from < shortest - tail && before[from] === after[from]) from++;
  const to = before.length - tail;
  const growth = after.length - before.length;
  return marks.flatMap((mark) => {
    if (to <= mark.start) return [{ ...mark, start: mark.start + growth, end: mark.end + growth }];
    if (from >= mark.end) return [mark];
    const inside = from >= mark.start && to <= mark.end && to - from < mark.end - mark.start;
    return inside ? [{ ...mark, end: mark.end + growth }] : [];
  });
}
