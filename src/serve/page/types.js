// The shapes that the page and the server exchange. `protocol.rs` is the other side.

/**
 * Lines and columns count from 1, columns in characters; the end is just past the last one.
 * @typedef {{line: number, column: number, end_line: number, end_column: number}} Span
 * @typedef {Span & {kind: string}} Construct
 * @typedef {Construct & {path: string}} Place
 */

/**
 * A stretch of an editor's text, in the offsets that JavaScript strings use.
 * @typedef {{start: number, end: number}} Range
 * @typedef {Range & {kind: string}} Mark
 */

/**
 * @typedef {object} Match
 * @property {Place} place
 * @property {number} first_line The number of the excerpt's first line.
 * @property {[string, string, string]} excerpt The text before, of and after the match.
 * @property {string | null} label Its output, if the query has several, and its further columns.
 */

/**
 * @typedef {{relation: string, columns: string[], rows: string[][], total: number}} Table
 * @typedef {object} Results
 * @property {number} total
 * @property {number} files
 * @property {number} page Counts from 0.
 * @property {number} pages
 * @property {Match[]} matches
 * @property {Table[]} tables Outputs that are not places in the source.
 */

/**
 * @typedef {{label: string, constraints: string[], target: boolean, negated: boolean}} GraphNode
 * @typedef {{from: number, to: number, label: string, negated: boolean}} GraphEdge
 * @typedef {{nodes: GraphNode[], edges: GraphEdge[]}} Graph
 * @typedef {{reading: string, datalog: string, graph: Graph}} Query
 * @typedef {{match: Match, matched: boolean, rival: string}} Question
 */

/**
 * @typedef {object} Problem
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string | null} help
 * @property {"example" | "datalog" | null} editor The editor that `span` lies in.
 * @property {Span | null} span
 */

/**
 * @typedef {object} Outcome
 * @property {Query | null} query
 * @property {Results | null} results
 * @property {Question | null} question
 * @property {Problem[]} problems
 */

/**
 * `saved` is the answer as a task file holds it, which the page only hands back.
 * @typedef {{place: Place, saved: {wanted: boolean, code: string}}} Answer
 * @typedef {{description: string, source: string, marks: Construct[], answers: Answer["saved"][]}} Task
 * @typedef {{name: string, doc: string, declaration: string}} Relation
 * @typedef {{id: string, paths: string[], files: number, problems: Problem[], relations: Relation[]}} Project
 */

export {};
