// Finding earlier work: its names, searching, deleting, exported tests, and narrow windows.
import assert from "node:assert/strict";
import { describe } from "node:test";
import { stuckLamp } from "./fixtures.mjs";
import { drop, follow, press, see, visit, withConsole } from "./steps.mjs";

describe("the lists", () => {
  const { scenario, call, finishJob } = withConsole();

  scenario("name each model and purpose, and can be searched and thinned out", async (page) => {
    const specification = stuckLamp("Éclairage 100%");
    const { strategy } = await finishJob({ specification, purpose: { reach: "Lamp.On" } });
    await finishJob({ specification, cover: "edges" });
    await finishJob({ specification: stuckLamp("Torch"), purpose: { sequence: ["push"] } });
    await call("runs", { strategy });
    const row = (text) => page.getByRole("row").filter({ hasText: text });
    for (const list of ["Runs", "Strategies", "Jobs"]) {
      await follow(page, list);
      await page.getByRole("heading", { name: list }).waitFor();
      await row("Éclairage 100%").filter({ hasText: "Reach Lamp.On" }).waitFor();
    }
    await page.getByRole("searchbox").fill("éCLAIR");
    await row("Torch").waitFor({ state: "detached" });
    await page.reload();
    await row("Edge cover").waitFor();
    assert.equal(await page.getByRole("searchbox").inputValue(), "éCLAIR");
    assert.equal(await row("Torch").count(), 0);

    await follow(page, "Suites");
    await row("1 of 1 edges").filter({ hasText: "Éclairage" }).waitFor();
    await press(page, "Delete");
    await press(page, "Cancel");
    assert.equal((await call("suites")).items.length, 1);
    await press(page, "Delete");
    await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await see(page, "No suites yet");
    assert.equal((await call("suites")).items.length, 0);
  });

  scenario("open an exported test, which can then be played", async (page) => {
    const { specification, purpose } = await call("examples/door");
    const { strategy } = await finishJob({ specification, purpose });
    await drop(page, { "door.tactus.json": await call(`strategies/${strategy}/export`) });
    await page.waitForURL((url) => /strategies\//.test(url) && !url.href.includes(strategy));
    await page.getByRole("heading", { name: "door" }).waitFor();
    await press(page, "Play");
    await see(page, "Send press");
  });

  scenario("and all other pages fit a window of 390 px", async (page) => {
    const example = await call("examples/level-crossing");
    const specification = { ...example.specification, name: "long".repeat(30) };
    const { strategy } = await finishJob({ specification, purpose: example.purpose });
    const { suite } = await finishJob({ specification, cover: "edges" });
    const check = await finishJob({ specification: stuckLamp("lamp"), check: true });
    const run = await call("runs", { strategy });
    await page.setViewportSize({ width: 390, height: 800 });
    const pages = {
      "model/examples/car-alarm": ".pane",
      "model/examples/level-crossing": ".interface table",
      "model/examples/door?log": ".columns",
      jobs: "table",
      strategies: "table",
      suites: "table",
      runs: "table",
      [`jobs/${check.id}`]: ".finding",
      [`strategies/${strategy}`]: ".pane",
      [`strategies/${strategy}/trace`]: ".timeline",
      [`suites/${suite}`]: "table",
      [`runs/${run.id}`]: ".pane",
      "api/createJob": ".fields",
    };
    for (const [address, content] of Object.entries(pages)) {
      const before = await page.locator("main").elementHandle();
      await visit(page, address);
      await before.waitForElementState("hidden");
      await page.locator(content).first().waitFor();
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390, address);
    }
  });
});
