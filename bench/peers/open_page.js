// open_page.js FILE: the least time, of three, in which Chromium has drawn a report; and its nodes.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath });
const times = [];
let nodes = 0;
for (let run = 0; run < 3; run++) {
  const page = await browser.newPage();
  await page.addInitScript(() => {
    globalThis.drawn = new Promise((resolve) => {
      const look = () => {
        if (document.getElementById("report")) setTimeout(() => resolve(performance.now()));
        else requestAnimationFrame(look);
      };
      requestAnimationFrame(look);
    });
  });
  await page.goto(pathToFileURL(process.argv[2]).href);
  times.push((await page.evaluate(() => globalThis.drawn)) / 1000);
  nodes = await page.locator("[data-node]").count();
  await page.close();
}
await browser.close();
console.log(Math.min(...times).toFixed(2), nodes);
