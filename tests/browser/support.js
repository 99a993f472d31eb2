// A server of the tests' own, and a headless Chromium on its page.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

export const PASO = process.env.PASO ?? "target/debug/paso";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    names.map((name) => path.join(folder, name)),
  );
  return (
    process.env.CHROMIUM ?? candidates.find(existsSync) ?? assert.fail("put Chromium on PATH, or name it in CHROMIUM")
  );
}

export async function startServer(...flags) {
  const child = spawn(PASO, ["serve", "--port", "0", "--no-open", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "exit");
  const early = ended.then(() => assert.fail("the server ended before it gave its address"));
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), early]);
  return { url, pid: child.pid, stop: () => child.kill() && ended };
}

/** A Chromium that can reach nothing but loopback. */
export function startBrowser() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return chromium.launch({ executablePath: findChromium(), args });
}

/** The address of the page in a state. */
export const address = (server, state) => `${server.url}#${new URLSearchParams(state)}`;

/**
 * Starts a server and a browser for a file's tests, and gives the function that declares one.
 * Each test also fails if its page throws, breaks the content security policy, or asks any other server.
 */
export function pageTests(...flags) {
  let server, browser;
  before(async () => ([server, browser] = [await startServer(...flags), await startBrowser()]));
  after(() => Promise.all([server?.stop(), browser?.close()]));
  return (name, state, body, options = {}) =>
    test(name, async (t) => {
      const own = options.hasOwnServer ? await startServer(...flags) : server;
      if (own !== server) t.after(own.stop);
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({
        viewport: { width: 1400, height: 850 },
        locale: "en",
        permissions,
        ...options,
      });
      t.after(() => context.close());
      context.setDefaultTimeout(60_000);
      const [page, faults] = [await context.newPage(), []];
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on("console", (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
      page.on(
        "request",
        (request) =>
          request
            .url()
            .replace(/^blob:/, "")
            .startsWith(own.url) || faults.push(request.url()),
      );
      await page.goto(address(own, state));
      await body(page, own);
      assert.deepEqual(faults, []);
    });
}

/** Waits until the texts of the visible elements that a selector finds, joined by `|`, are as wanted. */
export async function shows(page, selector, wanted) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    const found = (await page.locator(`${selector} >> visible=true`).allTextContents()).join("|");
    if (wanted instanceof RegExp ? wanted.test(found) : wanted === found) return found;
    if (Date.now() > deadline) assert.fail(`${selector} shows ${JSON.stringify(found)}, and not ${wanted}`);
    await page.waitForTimeout(25);
  }
}

export const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const openTab = (page, name) => page.getByRole("tab", { name, exact: true }).click();
export const editor = (page, name = "Program") => page.getByRole("textbox", { name, exact: true });

/** Waits until the open view has its answer. */
export const settled = (page) => page.locator(".view:not([hidden])[aria-busy=false]").waitFor();

/** Waits until the stepper has drawn a step. */
export const atStep = (page, step) => page.locator(`.frame[data-step="${step}"][aria-busy=false]`).waitFor();
