// Starts the page: the theme, the project, the workbench and the keys that work everywhere.

import * as api from "./api.js";
import { byId, notice } from "./dom.js";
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
  const { id, paths } = await api.project();
  byId("project").textContent = paths.join(", ");
  document.title = `${paths.join(", ")} · squid-dl`;
  const workbench = new Workbench(id);
  document.addEventListener("keydown", (event) => handleKey(event, workbench));
  workbench.open();
} catch (error) {
  byId("matches").replaceChildren(notice("error", "The workbench could not start", String(error)));
}
