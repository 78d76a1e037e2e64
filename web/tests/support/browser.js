// The playground in headless Chromium, as a user sees it.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { SITE, serve } from "../../scripts/serve.js";

export const WIDE = { viewport: { width: 1280, height: 800 } };
export const NARROW = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** In milliseconds. It only bounds a test that fails. */
const PATIENCE = 60_000;

function findChromium() {
  const command = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  return process.env.CHROMIUM ?? execFileSync("sh", ["-c", command], { encoding: "utf8" }).trim();
}

export async function startBrowser() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu"],
  });
  const server = await serve(SITE);
  return {
    url: server.url,
    async open(fragment = "", screen = WIDE) {
      const page = await browser.newPage(screen);
      const visit = new Visit(page, server.url);
      await page.goto(server.url + fragment);
      await visit.settled();
      return visit;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

class Visit {
  /** Errors in the page, and requests to anywhere but its own server. */
  faults = [];

  constructor(page, url) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => this.faults.push(error.stack));
    page.on("console", (entry) => entry.type() === "error" && this.faults.push(entry.text()));
    page.on(
      "request",
      (request) => request.url().startsWith(url) || this.faults.push(request.url()),
    );
  }

  /** Waits until the page shows the answers to all that has been done. */
  async settled() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await this.page.waitForFunction(() => document.getElementById("stage").ariaBusy === "false");
  }

  async text(id) {
    await this.settled();
    return this.page.locator(`#${id}`).textContent();
  }

  /** The length on show, to its last digit. */
  async length() {
    await this.settled();
    return Number(await this.page.locator("#figure").getAttribute("value"));
  }

  async centreOf(selector) {
    await this.settled();
    const { x, y, width, height } = await this.page.locator(selector).first().boundingBox();
    return [x + width / 2, y + height / 2];
  }

  async choose(name) {
    await this.page.getByRole("radio", { name, exact: true }).check();
  }

  async drag(from, to, steps = 3) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps });
    await this.page.mouse.up();
  }

  /** Each step has the pixels of all the fingers. */
  async touch(...steps) {
    const session = await this.page.context().newCDPSession(this.page);
    const send = (type, fingers) =>
      session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: fingers.map(([x, y], id) => ({ x, y, id })),
      });
    for (const [i, fingers] of steps.entries())
      await send(i === 0 ? "touchStart" : "touchMove", fingers);
    await send("touchEnd", []);
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...Buffer.from(content)]],
    );
    await this.page.dispatchEvent("#stage", "drop", { dataTransfer });
    await this.settled();
  }

  /** Clicks a button, and returns the path of the file that it saves. */
  async save(id) {
    await this.settled();
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click(`#${id}`),
    ]);
    return download.path();
  }
}
