// A suite's page, and the report that `tactus run --html` writes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, describe } from "node:test";
import { pathToFileURL } from "node:url";
import { lamp } from "./lamp.mjs";
import { assertFitsPhone, card, press, saved, see, visit, withConsole } from "./steps.mjs";
import { root } from "./support.mjs";

const edge = (page, tone, text) => page.locator(`.edge.${tone}:has(.pill)`, { hasText: text });
const goals = (page) => page.locator(".goals code").allTextContents();

const program = resolve(root, process.env.TACTUS_PROGRAM ?? "build/tactus");
const folder = mkdtempSync(join(tmpdir(), "tactus-report-"));

/** Runs `tactus` with these words against a simulator of `model`, and opens its report offline. */
async function openReport(page, words, model) {
  writeFileSync(join(folder, "program.json"), JSON.stringify(model));
  const adapter = [program, "simulate", "program.json", "--manner", "early"];
  const { status } = spawnSync(program, [...words, "--", ...adapter], { cwd: folder });
  const address = pathToFileURL(join(folder, "report.html")).href;
  await page.goto("about:blank");
  page.removeAllListeners("request");
  page.on("request", (request) => assert.equal(request.url().split("#")[0], address));
  await page.context().setOffline(true);
  await page.goto(address);
  return status;
}

function hastyLamp() {
  const model = lamp();
  model.automata[0].edges[1].guard = "x >= 1 || pushes > 2";
  return model;
}

describe("suites and reports", () => {
  after(() => rmSync(folder, { recursive: true }));
  const { scenario, call, finishJob } = withConsole();

  async function openSuite(page, specification, cover) {
    const { suite } = await finishJob({ specification, cover });
    await visit(page, `suites/${suite}`);
    await page.getByRole("group", { name: "Drawing of Lamp" }).waitFor();
    return call(`suites/${suite}`);
  }

  scenario("shows coverage on the drawing", async (page) => {
    await openSuite(page, lamp(), "edges");
    await see(page, "A suite that covers 2 of 3 edges");
    assert.equal(await edge(page, "good", "glow!").locator(".pill").textContent(), "#1");
    await edge(page, "unsure", "burn!").waitFor();
    await press(page, "unreachable 1");
    assert.deepEqual(await goals(page), ["Lamp: Warm -> Burnt (burn!)"]);
    await assertFitsPhone(page);
    await openSuite(page, lamp(), "locations");
    await page.locator(".node.unsure", { hasText: "Burnt" }).waitFor();
    await page.locator(".node.good", { hasText: "Warm" }).waitFor();
  });

  scenario("marks each mutant where it is, with the test that catches it", async (page) => {
    const suite = await openSuite(page, lamp(), "faults");
    const mutant = suite.goals.findIndex((name) => name.includes('becomes "x >= 0"'));
    const test = suite.tests.findIndex((each) => each.goals.includes(mutant));
    await page.getByRole("button", { name: /^Edge from Warm to Off/ }).press("Enter");
    await see(page, "Only at");
    assert.ok(!(await goals(page)).some((name) => name.startsWith("Lamp: Off -> Warm")));
    await press(page, suite.goals[mutant]);
    assert.deepEqual(await page.locator(".pill").allTextContents(), [`#${test + 1}`]);
    await page.locator(".edge:has(.pill)", { hasText: "glow!" }).waitFor();
    await press(page, "Show all");
    await press(page, 'Lamp.Warm: "x <= 3" becomes "x <= 4"');
    await page.locator(".node:has(.pill)", { hasText: "Warm" }).waitFor();
    await press(page, `conforming ${suite.faults.conforming}`);
    assert.equal((await goals(page)).length, suite.faults.conforming);
    await card(page, "Tests").getByRole("link").first().click();
    await see(page, "A test for a fault");
  });

  scenario("gives an export, and a command that runs it and writes a report", async (page) => {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await openSuite(page, lamp(), "edges");
    const { name, text } = await saved(page, "Export");
    writeFileSync(join(folder, name), text);
    await press(page, "Virtual time");
    await press(page, "Copy");
    await see(page, "Copied");
    const command = await page.evaluate(() => globalThis.navigator.clipboard.readText());
    const words = /^tactus (.*) -- \.\/adapter$/.exec(command)[1].split(" ");
    assert.equal(await openReport(page, words, lamp()), 0);
    await page.getByRole("heading", { name: "✓ Pass" }).waitFor();
    await page.locator(".figures", { hasText: "edges covered2 of 3" }).waitFor();
    await edge(page, "good", "glow!").waitFor();
    await edge(page, "unsure", "burn!").waitFor();
  });

  scenario("reports a fail with its place and its shrunk trace, and text as text", async (page) => {
    const name = "<!--<script></script><img src=x>";
    writeFileSync(join(folder, "lamp.json"), JSON.stringify(lamp(name)));
    const options = "--online --max-steps 200 --virtual-time --shrink --html report.html";
    assert.equal(
      await openReport(page, ["run", "lamp.json", ...options.split(" ")], hastyLamp()),
      1,
    );
    await page.getByRole("heading", { name, exact: true }).waitFor();
    await see(page, "needs Lamp.x >= 1, but Lamp.x = 0");
    await card(page, "Trace").locator(".window", { hasText: "glow![1, 3]" }).waitFor();
    await card(page, "Shrunk trace")
      .getByText(/Shrunk to 6 steps/)
      .waitFor();
    await card(page, "Shrunk trace").getByRole("group", { name: "Timeline" }).waitFor();
    await card(page, "Where it was").locator(".edge.bad", { hasText: "glow!" }).waitFor();
    await card(page, "Coverage achieved").waitFor();
    assert.equal(await page.locator("img").count(), 0);
    await assertFitsPhone(page);
  });
});
