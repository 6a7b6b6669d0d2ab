// The loop: every change to the work starts a search, which replaces the one under way.

import * as api from "./api.js";
import { button, byId, download, html, notice } from "./dom.js";
import { ExamplePanel } from "./example-panel.js";
import { MatchesPanel } from "./matches-panel.js";
import { Positions } from "./positions.js";
import { QueryPanel } from "./query-panel.js";
import { blankWork, loadWork, remember, samePlace } from "./work.js";

/** @import { Answer, Outcome, Place, Project, Question, Task } from "./types.js" */

/** How long typing must pause before a search starts, in milliseconds. */
const TYPING_PAUSE = 300;

/** @param {"busy" | "ready"} state */
function setState(state) {
  document.body.dataset.state = state;
  byId("matches").ariaBusy = String(state === "busy");
  byId("cancel").hidden = state !== "busy";
}

export class Workbench {
  #sentence = /** @type {HTMLInputElement} */ (byId("sentence"));
  #current = new AbortController();
  /** @type {Question | null} */
  #question = null;
  /** @type {import("./work.js").Work | null} What "Start over" put aside. */
  #discarded = null;
  #project;
  #work;
  #example;
  #query;

  /** @param {Project} project */
  constructor(project) {
    this.#project = project.id;
    this.#work = loadWork(project.id);
    this.#example = new ExamplePanel(this.#work, (typing) => this.#refine(typing));
    this.#query = new QueryPanel(this.#work, project.relations, {
      edited: () => this.#save(),
      run: () => this.#search(),
    });
    this.matches = new MatchesPanel(this.#work, {
      judge: (place, wanted) => this.#judge(place, wanted),
      turn: (page) => this.#attempt((signal) => this.#run(page, signal)),
    });
    this.#sentence.addEventListener("input", () => {
      this.#work.description = this.#sentence.value;
      this.#refine(true);
    });
    byId("ask").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#refine(false);
    });
    byId("cancel").addEventListener("click", () => this.cancel());
    byId("start-over").addEventListener("click", () => this.#replaceWork(blankWork()));
    byId("download-query").addEventListener("click", () => download("query.dl", this.#query.editor.text));
    byId("download-task").addEventListener("click", () => {
      api.taskFile(this.#task()).then((text) => download("task.yaml", text), (error) => this.#fail(error));
    });
  }

  /** Shows the work as it stands, and searches with it. */
  open() {
    this.#sentence.value = this.#work.description;
    this.#example.load().catch((error) => this.#fail(error));
    this.#query.show([]);
    this.#showAnswers();
    this.#search();
  }

  cancel() {
    if (document.body.dataset.state !== "busy") return;
    this.#current.abort();
    setState("ready");
    this.matches.showNotice(notice("empty", "Cancelled", button(() => this.#search(), {}, "Search again")));
  }

  /** @param {import("./work.js").Work} work */
  #replaceWork(work) {
    this.#discarded = this.#work.source ? { ...this.#work } : null;
    Object.assign(this.#work, work);
    this.open();
  }

  #save() {
    remember(this.#project, JSON.stringify(this.#work));
  }

  /** @returns {Task} */
  #task() {
    const { description, source, answers } = this.#work;
    const positions = new Positions(source);
    const marks = this.#example.marks.map((mark) => ({ ...positions.span(mark), kind: mark.kind }));
    return { description, source, marks, answers: answers.map((answer) => answer.saved) };
  }

  /**
   * The task changed, so the synthesized query takes over from any edit by hand.
   * @param {boolean} typing
   */
  #refine(typing) {
    this.#work.byHand = false;
    this.#search(typing ? TYPING_PAUSE : 0);
  }

  #search(delay = 0) {
    this.#save();
    this.#question = null;
    this.#attempt(async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, delay));
      signal.throwIfAborted();
      await (this.#work.byHand ? this.#run(0, signal) : this.#synthesize(signal));
    });
  }

  /** @param {(signal: AbortSignal) => Promise<void>} job */
  async #attempt(job) {
    this.#current.abort();
    const { signal } = (this.#current = new AbortController());
    setState("busy");
    this.matches.showBusy();
    try {
      await job(signal);
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
    if (!signal.aborted) setState("ready");
  }

  /** @param {AbortSignal} signal */
  async #synthesize(signal) {
    await this.#example.parse();
    signal.throwIfAborted();
    const task = this.#task();
    const marked = task.marks.length > 0 || /^\s*\/\/\s*target/im.test(task.source);
    const began = performance.now();
    const outcome = marked ? await api.synthesize(task, signal) : null;
    const problems = outcome?.problems ?? [];
    signal.throwIfAborted();
    this.#work.query = outcome?.query ?? null;
    this.#question = outcome?.question ?? null;
    this.#save();
    // An edit that began while the search was under way keeps the editor.
    this.#query.show(problems.filter(({ severity, editor }) => severity === "warning" && !editor));
    this.#query.editor.showProblems([]);
    this.#example.editor.showProblems(problems.filter(({ editor }) => editor === "example"));
    if (outcome) this.#showOutcome(outcome, began, outcome.query ? "The search failed" : "There is no query");
    else this.#showHint();
  }

  /**
   * @param {number} page
   * @param {AbortSignal} signal
   */
  async #run(page, signal) {
    const began = performance.now();
    this.#query.makeRoom();
    const outcome = await api.run(this.#query.editor.text, page, signal);
    this.#query.editor.showProblems(outcome.problems.filter(({ editor }) => editor === "datalog"));
    this.#showOutcome(outcome, began, "The query did not run");
  }

  /**
   * @param {Outcome} outcome
   * @param {number} began
   * @param {string} failure
   */
  #showOutcome({ results, problems }, began, failure) {
    const error = problems.find(({ severity }) => severity === "error");
    if (results) this.matches.show(results, this.#question, performance.now() - began);
    else this.matches.showNotice(notice("error", failure, error?.message ?? null, error?.editor ? null : (error?.help ?? null)));
  }

  #showHint() {
    const discarded = this.#discarded;
    this.matches.showNotice(
      this.#work.source.trim()
        ? notice("hint", "Mark what you want", "Click a construct in the example. Leave some near misses unmarked.")
        : notice(
            "hint",
            "Start with an example",
            "Paste some Java, click what you are looking for, and describe it above.",
            discarded && button(() => this.#replaceWork(discarded), {}, "Bring back my work"),
          ),
    );
  }

  /** @param {unknown} error */
  #fail(error) {
    const message = error instanceof Error ? error.message : String(error);
    this.matches.showNotice(notice("error", "Something went wrong", message, button(() => this.#search(), {}, "Try again")));
  }

  /**
   * Records a verdict on a match. The same verdict again takes it back.
   * @param {Place} place
   * @param {boolean} wanted
   */
  async #judge(place, wanted) {
    const earlier = this.#work.answers.find((answer) => samePlace(answer.place, place));
    setState("busy");
    try {
      this.#setAnswer(place, earlier?.saved.wanted === wanted ? [] : [await api.answer(place, wanted)]);
    } catch (error) {
      this.#fail(error);
      setState("ready");
    }
  }

  /**
   * @param {Place} place
   * @param {Answer[]} replacement
   */
  #setAnswer(place, replacement) {
    this.#work.answers = [...this.#work.answers.filter((answer) => !samePlace(answer.place, place)), ...replacement];
    this.#showAnswers();
    this.#refine(false);
  }

  #showAnswers() {
    const items = this.#work.answers.map(({ place, saved }) =>
      html(
        "li",
        {},
        html("span", { class: saved.wanted ? "yes" : "no" }, saved.wanted ? "✓ right" : "✕ wrong"),
        html("code", {}, saved.code),
        html("span", { class: "where", title: place.path }, `${place.path.split("/").at(-1)}:${place.line}`),
        button(() => this.#setAnswer(place, []), { class: "quiet" }, "Undo"),
      ),
    );
    byId("answers").replaceChildren(...items);
    byId("answers-box").hidden = items.length === 0;
  }
}
