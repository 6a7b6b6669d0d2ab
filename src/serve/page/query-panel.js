// The query: its reading, its graph, and its Datalog, which may be edited by hand.

import { byId, notice } from "./dom.js";
import { Editor, problemItem } from "./editor.js";
import { drawGraph } from "./graph.js";

/** @import { Problem } from "./types.js" */
/** @import { Work } from "./work.js" */

export class QueryPanel {
  editor = new Editor(byId("datalog"), byId("datalog-problems"), {
    language: "datalog",
    label: "Datalog. Control+Enter runs it.",
    placeholder: "The query appears here. You can also write one.",
  });
  #work;

  /**
   * @param {Work} work
   * @param {{edited: () => void, run: () => void}} actions
   */
  constructor(work, { edited, run }) {
    this.#work = work;
    this.editor.input.addEventListener("input", () => {
      work.draft = this.editor.text;
      work.byHand = true;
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
  }

  /** @param {Problem[]} warnings What the synthesizer had to say about its query. */
  show(warnings) {
    const { query, byHand, draft } = this.#work;
    const text = (byHand ? draft : query?.datalog) ?? "";
    const replaced = text !== this.editor.text;
    this.editor.text = text;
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
    byId("swap").textContent = byHand ? "Back to the synthesized query" : "Restore my edit";
    for (const id of ["run", "download-query"]) byId(id).toggleAttribute("disabled", this.editor.text === "");
  }
}
