// The workbench's whole loop in a real browser. The steps build on each other, as a user's do.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { BINARY, settled, start } from "./harness.js";

const MARKUP = "<img src=x onerror=alert(1)></script><b>";

const PROJECT = {
  "Page<i>.java": `class Page {
    void render(String tag) { while (true) try { show(tag); } catch (Error e) { show("${MARKUP}"); } }
    public static int width(int columns) { return columns * 8; }
    static int height(int rows) { return rows * 16; }
    public int depth() { return 24; }
    int area() { return 0; }
}`,
  "Many.java": `class Many {\n${Array.from({ length: 45 }, (_, n) => `    public static int m${n}(int x) { return ${n}; }\n`).join("")}}`,
};

const EXAMPLE = `class Example { // 🦑 ${MARKUP}
  /* 🦑 */ public static int first(int a) { return 1; }
  public static int second(int b) { return 2; }
  int third(int c) { return 3; }
}`;

const directory = mkdtempSync(join(tmpdir(), "squid-dl-browser-"));
mkdirSync(join(directory, "src"));
for (const [name, text] of Object.entries(PROJECT)) writeFileSync(join(directory, "src", name), text);

const { url, browser, server, env, stop } = await start(directory, ["src"]);
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
/** @type {string[]} */
const mishaps = [];
page.on("pageerror", (error) => mishaps.push(error.message));
page.on("dialog", (dialog) => mishaps.push(`dialog: ${dialog.message()}`));
page.on("request", (request) => request.url().startsWith(url) || mishaps.push(request.url()));

after(async () => {
  await stop();
  rmSync(directory, { recursive: true });
});

const example = page.locator("#example textarea");
const datalog = page.locator("#datalog textarea");
const matches = page.locator(".file .match");

/** @type {(selector: string) => Promise<string>} */
const text = (selector) => page.locator(selector).innerText();

/** @type {() => Promise<number>} */
const total = async () => Number(/^(\d+) in/.exec(await text("#summary"))?.[1] ?? 0);

/** @param {Promise<unknown>} action */
async function done(action) {
  await action;
  await settled(page);
}

/** @returns {Promise<string[]>} The path and line of every match, on every page. */
async function allMatches() {
  const found = [];
  for (;;) {
    for (const file of await page.locator(".file").all()) {
      const path = await file.locator("h3").innerText();
      const labels = await file.locator(".match").evaluateAll((all) => all.map((match) => match.ariaLabel ?? ""));
      found.push(...labels.map((label) => `${path}:${label.split(" ").at(-1)}`));
    }
    if (!(await page.locator("#next:enabled").isVisible())) return found;
    await done(page.click("#next"));
  }
}

test("it opens with a worked example", async () => {
  await done(page.goto(url));
  assert.equal(await text("#mark-count"), "2 wanted");
  assert.match(await text("#reading"), /catch.*throw/);
  assert.match(await datalog.inputValue(), /\.output/);
  assert.ok((await page.locator("#graph .node").count()) >= 2);
  assert.equal(await total(), 1);
});

test("markup in the source and in file names stays text", async () => {
  assert.equal(await text(".file mark"), `catch (Error e) { show("${MARKUP}"); }`);
  assert.equal(await text(".file h3"), "src/Page<i>.java");
  assert.equal(await page.locator("main :is(img, b, i, script)").count(), 0);
});

test("starting over explains what to do", async () => {
  await done(page.click("#start-over"));
  assert.match(await text("#matches"), /Start with an example/);
  await done(example.fill(EXAMPLE));
  assert.match(await text("#matches"), /Mark what you want/);
});

test("constructs are marked by pointer and by keyboard", async () => {
  await page.click("#mode-mark");
  await done(page.locator("#example .sheet span", { hasText: /^first$/ }).click());
  assert.equal(await text("#mark-count"), "1 wanted");
  await page.keyboard.press("ArrowDown");
  await done(page.keyboard.press("Control+Enter"));
  const marked = (await page.locator("#example .marked").allTextContents()).join("");
  assert.equal(marked, "public static int first(int a) { return 1; }public static int second(int b) { return 2; }");
});

test("marks follow the code through an edit", async () => {
  await page.keyboard.press("Control+Home");
  await done(page.keyboard.type("// A note.\n"));
  assert.equal(await text("#mark-count"), "2 wanted");
  assert.equal(await page.locator("#example .marked").first().innerText(), "public");
});

test("when several queries fit, a question tells them apart", async () => {
  await done(page.fill("#sentence", `Methods like these`));
  assert.match(await text(".question mark"), /height|depth/);
  const asked = await text(".question mark");
  await done(page.locator(".question").getByRole("button", { name: asked.includes("height") ? "Right" : "Wrong" }).click());
  assert.equal(await page.locator("#answers li").count(), 1);
  assert.equal(await total(), 47);
  assert.match(await text("#reading"), /static/);
});

test("matches are grouped by file and paged", async () => {
  assert.equal(await text("#page"), "1 of 2");
  assert.equal(await matches.count(), 40);
  await page.locator("#matches").focus();
  await done(page.keyboard.press("]"));
  assert.deepEqual(await page.locator(".file h3").allInnerTexts(), ["src/Many.java", "src/Page<i>.java"]);
});

test("a match marked wrong refines the query", async () => {
  await done(page.locator("#answers").getByRole("button", { name: "Undo" }).click());
  await done(page.fill("#sentence", "Static methods"));
  await done(page.click("#next"));
  await matches.filter({ has: page.locator("mark", { hasText: "height" }) }).focus();
  await done(page.keyboard.press("n"));
  assert.equal(await total(), 46);
  assert.match(await text("#reading"), /public/);
});

test("markup in the sentence stays text", async () => {
  await done(page.fill("#sentence", `Static methods ${MARKUP}`));
  assert.ok((await datalog.inputValue()).includes("<img src=x"));
  assert.equal(await page.locator("main :is(img, b, i, script)").count(), 0);
  await done(page.fill("#sentence", "Static methods"));
});

test("a reload keeps the work", async () => {
  const before = await datalog.inputValue();
  await done(page.reload());
  assert.equal(await page.inputValue("#sentence"), "Static methods");
  assert.equal(await text("#mark-count"), "2 wanted");
  assert.equal(await page.locator("#answers li").count(), 1);
  assert.equal(await datalog.inputValue(), before);
});

test("both downloads give the page's matches on the command line", async () => {
  const shown = await allMatches();
  assert.equal(shown.length, 46);
  for (const id of ["#download-task", "#download-query"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(id)]);
    const file = join(directory, "downloads", download.suggestedFilename());
    await download.saveAs(file);
    const printed = execFileSync(BINARY, ["search", file, "src", "--format", "json"], { cwd: directory, env, stdio: "pipe" });
    const found = String(printed).trim().split("\n").map((line) => JSON.parse(line));
    assert.deepEqual(found.map(({ path, line }) => `${path}:${line}`), shown);
  }
});

test("Datalog edited by hand is rerun, with errors shown in place", async () => {
  const synthesized = await datalog.inputValue();
  await datalog.fill(`${synthesized}\nfound(m) :- methd(m).`);
  await done(datalog.press("Control+Enter"));
  assert.match(await text("#datalog-problems"), /methd/);
  assert.equal(await page.locator("#datalog .faulty").first().innerText(), "methd");

  await datalog.fill(`${synthesized}\nfound(m) :- method(m).`);
  await done(page.click("#run"));
  assert.equal(await total(), 50);
  await done(page.reload());
  assert.equal(await total(), 50);
  await done(page.click("#swap"));
  assert.equal(await total(), 46);
});

test("the picker declares a relation of the schema", async () => {
  await datalog.fill(".decl found(n: Node)\n.output found\nfound(n) :- while_loop(n).");
  await page.fill("#relation", "while_loop");
  await page.keyboard.press("Enter");
  await done(page.click("#run"));
  assert.match(await text(".file mark"), /^while/);
});

test("a runaway query is cancelled, and the server goes on", async () => {
  await datalog.fill(".decl n(x: number)\nn(0).\nn(x + 1) :- n(x).\n.output n");
  await page.click("#run");
  await page.click("#cancel");
  assert.match(await text("#matches"), /Cancelled/);
  await done(page.click("#swap"));
  assert.equal(await total(), 46);
});

test("the theme follows the system until one is chosen", async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  await page.locator("html[data-theme=dark]").waitFor();
  assert.notEqual(await background(), light);
  await page.click("#theme");
  assert.equal(await background(), light);
});

test("a server that has gone is reported", async () => {
  server.kill();
  await done(page.fill("#sentence", "Methods"));
  assert.match(await text("#matches"), /does not answer/);
});

test("the page threw nothing, ran no injected script and asked no other host", () => {
  assert.deepEqual(mishaps, []);
});
