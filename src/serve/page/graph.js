// Draws the query graph top down: each node lies one row below the neighbour that leads to it.

import { svg } from "./dom.js";

/** @import { Graph, GraphEdge, GraphNode } from "./types.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box The centre and the size. */

const LETTER = 7;
const LINE = 16;
const PADDING = 10;
const COLUMN_GAP = 18;
const ROW_GAP = 42;
/** How far down an edge its label lies. */
const LABEL_POSITION = 0.56;
const LONGEST_LABEL = 36;

/** @type {(text: string) => string} */
const shorten = (text) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);

/**
 * A breadth-first spanning forest that grows from the targets.
 * @param {Graph} graph
 */
function spanningForest({ nodes, edges }) {
  /** @type {number[][]} */
  const children = nodes.map(() => []);
  const depths = nodes.map(() => -1);
  const roots = [];
  for (const root of [...nodes.keys()].sort((a, b) => Number(nodes[b].target) - Number(nodes[a].target))) {
    if (depths[root] >= 0) continue;
    roots.push(root);
    depths[root] = 0;
    const queue = [root];
    for (const node of queue) {
      for (const { from, to } of edges) {
        const other = from === node ? to : to === node ? from : node;
        if (depths[other] >= 0) continue;
        depths[other] = depths[node] + 1;
        children[node].push(other);
        queue.push(other);
      }
    }
  }
  return { roots, children, depths };
}

/**
 * @param {Graph} graph
 * @returns {{boxes: Box[], width: number, height: number}}
 */
function layOut(graph) {
  const { roots, children, depths } = spanningForest(graph);
  const boxes = graph.nodes.map(({ label, constraints }) => ({
    x: 0,
    y: 0,
    width: Math.max(...[label, ...constraints].map((text) => shorten(text).length)) * LETTER + 2 * PADDING,
    height: (1 + constraints.length) * LINE + PADDING,
  }));

  let top = 0;
  for (let depth = 0; depths.includes(depth); depth++) {
    const row = boxes.filter((_, node) => depths[node] === depth);
    for (const box of row) box.y = top + box.height / 2;
    top += Math.max(...row.map((box) => box.height)) + ROW_GAP;
  }

  /** @type {(nodes: number[]) => number} */
  const breadth = (nodes) => nodes.reduce((sum, node) => sum + room(node), 0);
  // Edges to siblings are only part of the way apart where their labels are.
  /** @type {(node: number) => number} */
  const labelRoom = (node) => {
    const upward = graph.edges.filter(({ from, to }) => (depths[from] > depths[to] ? from : to) === node);
    return (Math.max(0, ...upward.map(({ label }) => shorten(label).length)) * (LETTER - 1)) / LABEL_POSITION;
  };
  /** @type {(node: number) => number} */
  const room = (node) => Math.max(Math.max(boxes[node].width, labelRoom(node)) + COLUMN_GAP, breadth(children[node]));
  /** @type {(nodes: number[], centre: number) => void} */
  const spread = (nodes, centre) => {
    let left = centre - breadth(nodes) / 2;
    for (const node of nodes) {
      boxes[node].x = left + room(node) / 2;
      spread(children[node], boxes[node].x);
      left += room(node);
    }
  };
  spread(roots, breadth(roots) / 2);

  // A node that is alone in its row lies between all that lead to it.
  for (const [node, box] of boxes.entries()) {
    const above = graph.edges
      .flatMap(({ from, to }) => (from === node ? [to] : to === node ? [from] : []))
      .filter((other) => depths[other] < depths[node]);
    if (above.length && depths.indexOf(depths[node]) === depths.lastIndexOf(depths[node])) {
      box.x = above.reduce((sum, other) => sum + boxes[other].x, 0) / above.length;
    }
  }
  return { boxes, width: breadth(roots), height: top - ROW_GAP };
}

/**
 * @param {GraphNode} node
 * @param {Box} box
 */
function drawNode({ label, constraints, target, negated }, { x, y, width, height }) {
  const top = y - height / 2;
  const lines = [label, ...constraints].map((text, index) =>
    svg("text", { class: index ? "detail" : "name", x, y: top + PADDING / 2 + (index + 0.5) * LINE }, shorten(text)),
  );
  return svg(
    "g",
    { class: `node ${target ? "target" : ""} ${negated ? "negated" : ""}` },
    svg("title", {}, [label, ...constraints].join("\n")),
    svg("rect", { x: x - width / 2, y: top, width, height, rx: 7 }),
    ...lines,
  );
}

/**
 * @param {GraphEdge} edge
 * @param {Box} from
 * @param {Box} to
 * @param {number} bend How far to swing aside, which keeps parallel edges apart.
 */
function drawEdge({ label, negated }, from, to, bend) {
  const level = from.y - from.height / 2 === to.y - to.height / 2;
  const down = level ? 1 : Math.sign(to.y - from.y);
  const [x1, y1] = [from.x + Math.sign(to.x - from.x) * 8 + bend / 5, from.y + (down * from.height) / 2];
  const [x2, y2] = [to.x + Math.sign(from.x - to.x) * 8 + bend / 5, to.y + ((level ? 1 : -down) * to.height) / 2];
  // An edge within a row hangs below it.
  const [cx, cy] = [(x1 + x2) / 2 + bend, (y1 + y2) / 2 + (level ? ROW_GAP : 0)];
  const t = down > 0 ? LABEL_POSITION : 1 - LABEL_POSITION;
  /** @type {(start: number, control: number, end: number) => number} */
  const along = (start, control, end) => (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t ** 2 * end;
  return svg(
    "g",
    { class: `edge ${negated ? "negated" : ""}` },
    svg("path", { d: `M${x1},${y1} Q${cx},${cy} ${x2},${y2}`, "marker-end": "url(#arrow)" }),
    svg("text", { x: along(x1, cx, x2), y: along(y1, cy, y2) }, shorten(label)),
  );
}

/**
 * @param {Graph} graph
 * @returns {SVGElement}
 */
export function drawGraph(graph) {
  const { boxes, width, height } = layOut(graph);
  const edges = graph.edges.map((edge) => {
    const parallel = graph.edges.filter(({ from, to }) => from + to === edge.from + edge.to && [from, to].includes(edge.to));
    const bend = (parallel.indexOf(edge) - (parallel.length - 1) / 2) * 120;
    return drawEdge(edge, boxes[edge.from], boxes[edge.to], bend);
  });
  const arrow = svg(
    "marker",
    { id: "arrow", markerWidth: 7, markerHeight: 6, refX: 7, refY: 3, orient: "auto" },
    svg("path", { d: "M0,0 L7,3 L0,6 z" }),
  );
  const fullHeight = height + ROW_GAP - 8;
  return svg(
    "svg",
    { viewBox: `0 -6 ${width} ${fullHeight}`, height: fullHeight, role: "img", "aria-label": "The query graph" },
    svg("defs", {}, arrow),
    ...edges,
    ...graph.nodes.map((node, index) => drawNode(node, boxes[index])),
  );
}
