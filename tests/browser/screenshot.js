// Takes the picture that the README shows.

import { join } from "node:path";
import { ROOT, settled, start } from "./harness.js";

const EXAMPLE = `import java.util.Locale;

class Example {
  String greet(Locale locale) {
    return "Hello";
  }

  void print(int copies, Locale language) { }

  String welcome(String name) {
    return "Welcome, " + name;
  }

  Locale current() { return Locale.ROOT; }
}`;

const { url, browser, stop } = await start(ROOT, ["bench-data/bookshop"]);
const page = await browser.newPage({ viewport: { width: 1500, height: 730 }, deviceScaleFactor: 1.5 });
await page.goto(url);
await settled(page);
await page.fill("#example textarea", EXAMPLE);
await settled(page);
await page.click("#mode-mark");
for (const name of ["greet", "print"]) await page.locator("#example .call", { hasText: name }).click();
await page.fill("#sentence", "Methods receiving a parameter with Locale type");
await settled(page);
await page.mouse.move(0, 0);
await page.screenshot({ path: join(ROOT, "docs/workbench.png") });
await stop();
