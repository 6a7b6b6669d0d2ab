// Starts `squid-dl serve` and a headless Chromium that can reach nothing else.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

export const ROOT = resolve(import.meta.dirname, "../..");
export const BINARY = resolve(ROOT, process.env.SQUID_DL ?? "target/debug/squid-dl");

/** @returns {string} */
function findChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((directory) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(directory, name)));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("install Chromium, or name its executable in CHROMIUM");
  return found;
}

/**
 * @param {string} directory Where the server runs.
 * @param {string[]} args What follows `serve`.
 */
export async function start(directory, args) {
  const cache = mkdtempSync(join(tmpdir(), "squid-dl-cache-"));
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  const executablePath = findChromium();
  const server = spawn(BINARY, ["serve", "--port", "0", ...args], { cwd: directory, env, stdio: ["ignore", "pipe", "inherit"] });
  process.on("exit", () => server.kill());
  const [url] = await Promise.race([
    once(createInterface(server.stdout), "line"),
    once(server, "exit").then(() => Promise.reject(new Error("the server ended early"))),
  ]);
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  const stop = async () => {
    await browser.close();
    server.kill();
    rmSync(cache, { recursive: true, force: true });
  };
  return { url: String(url), browser, server, env, stop };
}

/**
 * Waits for the search under way to end.
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator("body[data-state=ready]").waitFor();
}
