// What a person does in the console, for the tests of models, drawings and lists.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, it } from "node:test";
import { inTab, startBrowser, startServer } from "./support.mjs";

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const follow = (page, name) => page.getByRole("link", { name }).first().click();
export const see = (page, text) => page.getByText(text).locator("visible=true").first().waitFor();
export const card = (page, name) => page.getByRole("region", { name, exact: true });

const textOf = (content) => (typeof content === "string" ? content : JSON.stringify(content));

/** `files` has the content of each by its name. */
export async function drop(page, files) {
  await page.locator("input[type=file]").waitFor({ state: "attached" });
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const transfer = new globalThis.DataTransfer();
      for (const [name, text] of entries) transfer.items.add(new globalThis.File([text], name));
      return transfer;
    },
    Object.entries(files).map(([name, content]) => [name, textOf(content)]),
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export async function openModel(page, files) {
  await page.locator(".workbench").waitFor();
  const shown = await page.locator("main").elementHandle();
  await drop(page, files);
  await shown.waitForElementState("hidden");
}

export async function type(page, name, content) {
  await page.getByRole("textbox", { name }).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(textOf(content));
}

/** Starts one server and one browser for the tests of the enclosing `describe`. */
export function withConsole() {
  let browser, server;
  before(async () => {
    server = await startServer();
    browser = await startBrowser();
  });
  after(async () => {
    await browser?.close();
    await server?.stop();
  });
  async function call(path, body) {
    const options = body && { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`${server.url}/v1/${path}`, options);
    assert.ok(response.ok, `${path} answered ${response.status}`);
    return response.json();
  }
  return {
    call,
    inNewTab: (url, body, expected) => inTab(browser, url, body, expected),
    finishJob: async (request) => call(`jobs/${(await call("jobs", request)).id}?wait=60`),
    scenario: (name, body, expected) => it(name, () => inTab(browser, server.url, body, expected)),
  };
}

/** Goes to a view of the console, such as runs/ID. */
export const visit = (page, view) => page.goto(new URL(`#/${view}`, page.url()).href);

/** Presses a button, and gives the file that it saves. */
export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return {
    name: download.suggestedFilename(),
    text: await readFile(await download.path(), "utf8"),
  };
}

export async function assertFitsPhone(page) {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.waitForFunction(() => globalThis.document.documentElement.scrollWidth <= 390);
}
