// A suite's page, and the report that `tactus run --html` writes.
import assert from "node:assert/strict";
import { describe } from "node:test";
import { lamp } from "./lamp.mjs";
import { assertFitsPhone, card, press, see, visit, withConsole } from "./steps.mjs";

const edge = (page, tone, text) => page.locator(`.edge.${tone}:has(.pill)`, { hasText: text });
const goals = (page) => page.locator(".goals code").allTextContents();

describe("suites and reports", () => {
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
});
