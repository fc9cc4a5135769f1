// Playing a run on the model's own automata.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { lamp, twoGlows } from "./lamp.mjs";
import { assertFitsPhone, card, press, saved, see, visit, withConsole } from "./steps.mjs";
import { importSource } from "./support.mjs";

const lit = (page, name) => page.locator(".node.lit", { hasText: name }).waitFor();
const value = (page, name, text) =>
  page.getByRole("row", { name: `${name} ${text}`, exact: true }).waitFor();
const focused = (page, text) => page.locator(":focus", { hasText: text }).waitFor();

async function give(page, delay, output) {
  await page.getByLabel("After a delay of").fill(delay);
  await press(page, output);
}

describe("playing", () => {
  const { scenario, call, finishJob } = withConsole();

  async function playUntilWarm(page) {
    const { strategy } = await finishJob({ specification: lamp(), purpose: twoGlows });
    await visit(page, `strategies/${strategy}`);
    await press(page, "Play");
    await focused(page, "Simulate a step");
    await lit(page, "Off");
    await page.keyboard.press("Enter");
    await lit(page, "Warm");
    return strategy;
  }

  scenario("shows the model's own state, and steps back to answer otherwise", async (page) => {
    await playUntilWarm(page);
    await page.locator(".banner.busy", { hasText: "No verdict yet" }).waitFor();
    await give(page, "2.5", "glow!");
    await lit(page, "Off");
    await value(page, "Lamp.x", "0");
    await value(page, "pushes", "1");
    await page.locator(".edge.taken", { hasText: "glow!" }).waitFor();
    await press(page, "Tester");
    await card(page, "Zones and moves").waitFor();
    await press(page, "Model");

    const first = page.url();
    await press(page, "Step back");
    await lit(page, "Warm");
    await press(page, "Play on from here");
    await page.waitForURL((url) => url.href !== first);
    await see(page, "1 of 1");
    await assertFitsPhone(page);
    await give(page, "0.5", "glow!");
    await focused(page, "✕ Fail");
    await page.locator(".edge.bad", { hasText: "x >= 1" }).waitFor();
    await lit(page, "Warm");
    assert.equal((await call(`runs/${first.split("/").at(-1)}`)).steps, 2);
  });

  scenario("names the deadline, marks it once missed, and exports the trace", async (page) => {
    const strategy = await playUntilWarm(page);
    await see(page, "Wait for glow, with a deadline of 3");
    await see(page, "A silence of 3.1 misses the deadline of 3.");
    await press(page, "Stay silent");
    await page.locator(".node.bad", { hasText: "Warm" }).waitFor();
    const file = JSON.parse((await saved(page, "Export")).text);
    assert.deepEqual(file.trace, [{ delay: 0, action: "push" }, { delay: 3.1 }]);
    assert.equal((await call(`strategies/${strategy}/verdict`, file)).verdict, "fail");
  });

  scenario("shows a restart as an input", async (page) => {
    const { specification } = await call("examples/conveyor");
    const { id } = await call("runs", { specification });
    await call(`runs/${id}/steps`, { step: 0, delay: 1.5, action: "waste" });
    await call(`runs/${id}/steps`, { step: 1, action: "restart" });
    await visit(page, `runs/${id}`);
    await lit(page, "Start");
    await page.locator(".step.input", { hasText: "restart?" }).waitFor();
  });

  scenario("plays against the simulator to a pass", async (page) => {
    await playUntilWarm(page);
    await press(page, "Autoplay");
    await focused(page, "✓ Pass");
    await value(page, "pushes", "2");
  });

  scenario("follows an online run that another client drives", async (page) => {
    const { id } = await call("runs", { specification: lamp(), tolerance: 0.25 });
    await visit(page, `runs/${id}`);
    await lit(page, "Off");
    await call(`runs/${id}/steps`, { step: 0, delay: 1, action: "push" });
    await call(`runs/${id}/steps`, { step: 1, delay: 2 });
    await value(page, "Lamp.x", "[1.5, 2.5]");
    await call(`runs/${id}/steps`, { step: 2, delay: 0, action: "burn" });
    await see(page, "✕ Fail");
    await press(page, "Play again");
    await see(page, "0 of 0");
    await page.locator(".figures", { hasText: "tolerance0.25" }).waitFor();
  });

  scenario("warns of an input that the implementation may not accept", async (page) => {
    const specification = lamp();
    specification.automata[0].edges.push({ from: "Off", to: "Burnt" });
    const { strategy } = await finishJob({ specification, purpose: twoGlows });
    const run = await call("runs", { strategy });
    await visit(page, `runs/${run.id}`);
    await see(page, `△ ${run.move.warning}`);
    await see(page, "Off or Burnt");
  });

  it("folds arrays and runs of values", async () => {
    const { variableRows } = await importSource("play/Values.tsx");
    assert.deepEqual(
      variableRows({ "a[0]": [1], "a[1]": [2, 3], "a[3]": [4], "b[1]": [0, 2, 3, 4, 5, 7] }),
      [
        ["a", "[1, {2, 3}]"],
        ["a[3]", "4"],
        ["b[1]", "{0, 2…5, 7}"],
      ],
    );
  });
});
