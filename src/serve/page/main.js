// Starts the page: the theme, the project, the workbench and the keys that work everywhere.

import * as api from "./api.js";
import { byId, notice, plural } from "./dom.js";
import { problemItem } from "./editor.js";
import { recall, remember } from "./work.js";
import { Workbench } from "./workbench.js";

/** Follows the system's theme until the user picks one. */
function startTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = recall("theme");
  const isDark = () => (chosen ? chosen === "dark" : system.matches);
  const show = () => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    byId("theme").textContent = isDark() ? "Light theme" : "Dark theme";
  };
  byId("theme").addEventListener("click", () => {
    chosen = isDark() ? "light" : "dark";
    remember("theme", chosen);
    show();
  });
  system.addEventListener("change", show);
  show();
}

/** @param {import("./types.js").Project} project */
function showProject({ paths, files, problems }) {
  document.title = `${paths.join(", ")} · squid-dl`;
  byId("project").textContent = `${paths.join(", ")} · ${plural(files, "Java file", "Java files")}`;
  byId("project-warnings").textContent = plural(problems.length, "warning", "warnings");
  byId("project-warnings").hidden = problems.length === 0;
  byId("project-problems").append(...problems.map((problem) => problemItem(problem)));
}

/**
 * @param {KeyboardEvent} event
 * @param {Workbench} workbench
 */
function handleKey(event, workbench) {
  const { key, target } = event;
  const typing = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (key === "Escape") {
    if (typing) target.blur();
    workbench.cancel();
  } else if (!typing && !event.metaKey && (!event.ctrlKey || event.getModifierState("AltGraph"))) {
    if (key === "/") byId("sentence").focus();
    if (key === "/" || workbench.matches.press(key)) event.preventDefault();
  }
}

startTheme();
try {
  const project = await api.project();
  showProject(project);
  const workbench = new Workbench(project);
  document.addEventListener("keydown", (event) => handleKey(event, workbench));
  workbench.open();
} catch (error) {
  byId("matches").replaceChildren(notice("error", "The workbench could not start", String(error)));
}
