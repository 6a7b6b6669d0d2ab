// The query: its reading, its graph, and its Datalog, which may be edited by hand.

import { byId, html, notice } from "./dom.js";
import { Editor, problemItem } from "./editor.js";
import { drawGraph } from "./graph.js";

/** @import { Problem, Relation } from "./types.js" */
/** @import { Work } from "./work.js" */

export class QueryPanel {
  editor = new Editor(byId("datalog"), byId("datalog-problems"), {
    language: "datalog",
    label: "Datalog. Control+Enter runs it.",
    placeholder: "The query appears here, or write one.",
  });
  #work;

  /**
   * @param {Work} work
   * @param {Relation[]} relations
   * @param {{edited: () => void, run: () => void}} actions
   */
  constructor(work, relations, { edited, run }) {
    this.#work = work;
    this.editor.input.addEventListener("input", () => {
      work.draft = this.editor.text;
      work.byHand = true;
      this.editor.showProblems([]);
      this.#showOrigin();
      edited();
    });
    this.editor.input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      run();
    });
    byId("run").addEventListener("click", run);
    byId("swap").addEventListener("click", () => {
      work.byHand = !work.byHand;
      this.show([]);
      run();
    });
    this.#offer(relations);
  }

  /**
   * A query must declare each relation that it reads, so a picker writes the declarations.
   * @param {Relation[]} relations
   */
  #offer(relations) {
    const picker = /** @type {HTMLInputElement} */ (byId("relation"));
    byId("relations").append(...relations.map(({ name, doc }) => html("option", { value: name }, doc)));
    picker.addEventListener("change", () => {
      const relation = relations.find(({ name }) => name === picker.value);
      if (!relation) return;
      picker.value = "";
      const { text, input } = this.editor;
      const type = /\.type\s+Node\b/.test(text) ? "" : ".type Node <: number\n";
      if (!text.includes(`.decl ${relation.name}(`)) {
        input.setRangeText(`\n${type}${relation.declaration}\n`, text.length, text.length);
        input.dispatchEvent(new Event("input"));
      }
      const declared = this.editor.text.indexOf(`.decl ${relation.name}(`);
      this.editor.moveCaret(declared);
      this.editor.reveal(declared);
    });
  }

  /** The reading and the graph describe the synthesized query, so an edit that runs takes their room. */
  makeRoom() {
    byId("meaning").hidden = this.#work.byHand;
  }

  /** @param {Problem[]} warnings What the synthesizer had to say about its query. */
  show(warnings) {
    const { query, byHand, draft } = this.#work;
    const text = (byHand ? draft : query?.datalog) ?? "";
    const replaced = text !== this.editor.text;
    this.editor.text = text;
    this.makeRoom();
    byId("reading").textContent = query?.reading ?? "";
    byId("warnings").replaceChildren(...warnings.map((warning) => problemItem(warning)));
    byId("graph").replaceChildren(
      query ? drawGraph(query.graph) : notice("empty", "No query yet", "Its reading and its graph appear here."),
    );
    // The declarations come first, but the rules are what one wants to read.
    if (replaced) byId("datalog").scrollTo(0, byId("datalog").scrollHeight);
    this.#showOrigin();
  }

  #showOrigin() {
    const { byHand, draft } = this.#work;
    byId("edited").hidden = !byHand;
    byId("meaning").classList.toggle("stale", byHand);
    byId("swap").hidden = draft === null;
    byId("swap").textContent = byHand ? "Back to synthesized" : "Restore my edit";
    for (const id of ["run", "download-query"]) byId(id).toggleAttribute("disabled", this.editor.text === "");
  }
}
