// Drives the embedded console as a person would, under the server's own Content-Security-Policy.
import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pushedLamp } from "./fixtures.mjs";
import { drop, follow, openModel, press, see, type, withConsole } from "./steps.mjs";
import { root, startServer } from "./support.mjs";

async function synthesize(page) {
  await press(page, "Synthesize a test");
  await see(page, "Zones and moves");
}

const openJson = (page, specification) => openModel(page, { "model.json": specification });

describe("the console", () => {
  const { scenario, inNewTab } = withConsole();

  scenario("goes from the first screen to pass and to fail", async (page) => {
    await page.getByRole("group", { name: "Drawing of Belt" }).waitFor();
    await synthesize(page);
    await see(page, "The implementation must cooperate once");
    await see(page, "The tester is exact");
    await see(page, "◆ ship2?");
    await page.getByRole("img", { name: "Zones over x and y" }).waitFor();
    await page.getByRole("button", { name: /Belt.Waste/ }).press("Enter");
    await page.reload();
    await see(page, "Send restart now");

    await press(page, "Play");
    await page.getByLabel("After a delay of").fill("0.1");
    await press(page, "waste!");
    await see(page, "The tester then sends restart");
    await page.reload();
    await press(page, "Stay silent");
    await see(page, "The tester then sends ship2");
    await press(page, "Stay silent");
    await see(page, "✓ Pass");

    await press(page, "Play again");
    await page.getByLabel("After a delay of").fill("2");
    await press(page, "past!");
    await see(page, "✕ Fail");
    await page.locator(".window", { hasText: "past![3, 6]" }).waitFor();
    await follow(page, "Runs");
    await page.getByRole("cell", { name: "pass", exact: true }).waitFor();
  });

  scenario("judges a trace with exact times", async (page) => {
    await synthesize(page);
    await follow(page, "Judge a trace");
    await type(
      page,
      "Trace",
      '[{"delay": 1, "action": "waste"}, {"at": 100000001.000000001, "action": "past"}]',
    );
    await see(page, "✕ Fail");
    await see(page, "Allowed at step 1");
    assert.match(
      await page.getByRole("group", { name: "Timeline" }).textContent(),
      /\+100000000\.000000001/,
    );
    await drop(page, { "run.json": { trace: [{ delay: 2.9, action: "past" }], tolerance: 0.25 } });
    await see(page, "No verdict yet");
  });

  scenario(
    "marks an error at its place",
    async (page) => {
      await type(
        page,
        "Specification",
        JSON.stringify(pushedLamp({ guard: "x < 2 && zz > 1" }), null, 1),
      );
      await see(page, 'unknown name "zz"');
      assert.equal(await page.locator(".cm-lintRange-error").first().textContent(), "zz");
      assert.ok(await page.getByRole("button", { name: "Synthesize a test" }).isDisabled());
      await type(page, "Specification", '{\n"inputs": [],\n"outputs" []\n}');
      await see(page, "Error · Specification, line 3");
      await page.reload();
      await see(page, "This is not JSON");
      await type(page, "Specification", '{\n"inputs": [],\n"outputs": [],\n"inputs": []\n}');
      await see(page, /Specification, line 4.*duplicate/);
      // Only the server refuses half a surrogate pair, and names a line of the whole request.
      await type(page, "Purpose", '{\n\n"reach": "\\ud800"\n}');
      await see(page, "Error · Purpose, line 3");
    },
    /status of 400/,
  );

  scenario("takes a UPPAAL file and its interface", async (page) => {
    await page
      .locator("input[type=file]")
      .setInputFiles(join(root, "examples/level-crossing/model.xml"));
    for (const name of [
      "Train(0) in environment",
      "Train(1) in environment",
      "approach in inputs",
      "leave in inputs",
      "lowered in outputs",
      "raised in outputs",
    ])
      await page.getByRole("checkbox", { name }).check();
    await type(page, "Purpose", '{"sequence": ["lowered"]}');
    await see(page, "No errors");
    await page.locator(".edge.output", { hasText: "lowered!" }).waitFor();
    // The file puts Lowering at x = 374, and a location's radius is 12.
    assert.equal(
      await page.locator(".node", { hasText: "Lowering" }).locator(".body").getAttribute("x"),
      "362",
    );
    await synthesize(page);
    await see(page, "The tester can force the purpose");
  });

  scenario("shows findings with their traces, and suites", async (page) => {
    await press(page, "Cover edges");
    await see(page, "A suite that covers 9 of 9 edges");
    await follow(page, "Model");
    await openJson(page, pushedLamp({ update: "x = 0" }, { invariant: "x <= 2" }));
    await press(page, "Check model");
    await page
      .getByRole("region", { name: "timelock" })
      .getByRole("group", { name: "Timeline" })
      .getByText("push")
      .waitFor();
  });

  scenario("shows a job's progress, and cancels it", async (page) => {
    const counters = ["a", "b", "c"];
    const edges = counters.map((name) => ({
      from: "On",
      to: "On",
      action: name,
      update: `n${name} = (n${name} + 1) % 1000`,
    }));
    await openJson(page, {
      inputs: counters,
      declarations: "int na, nb, nc;",
      automata: [{ name: "Count", initial: "On", locations: [{ name: "On" }], edges }],
    });
    await type(page, "Purpose", '{"reach": "na + nb + nc == 2997"}');
    await press(page, "Synthesize a test");
    await see(page, "exploring…");
    await press(page, "Cancel");
    await see(page, "cancelled");
  });

  scenario("keeps markup in a model as text, and draws a part of a large tester", async (page) => {
    const markup = "<img src=x onerror=alert(1)>";
    const model = pushedLamp({ to: "Off", update: `n = (n + 1) % 500 /* ${markup} */` });
    await openJson(page, { ...model, name: markup, declarations: "int n;" });
    await page.getByRole("heading", { name: markup }).waitFor();
    await type(page, "Purpose", '{"reach": "n == 499"}');
    await synthesize(page);
    await see(page, /Showing a neighbourhood: \d+ of 500 locations/);
    await page.getByRole("heading", { name: markup }).waitFor();
    assert.equal(await page.locator("main img").count(), 0);
  });

  scenario("makes a reference from openapi.yaml", async (page) => {
    await follow(page, "API");
    await follow(page, "POST /v1/runs/{id}/steps");
    await page.reload();
    await see(page, "Report a step, and get the next move");
    await see(page, "A plain sentence or two.");
  });

  it("asks for the token", async () => {
    const guarded = await startServer({ TACTUS_TOKEN: "a-token-for-this-test" });
    const enter = async (page, token) => {
      await page.getByLabel("Token", { exact: true }).fill(token);
      await page.keyboard.press("Enter");
    };
    await inNewTab(
      guarded.url,
      async (page) => {
        await enter(page, "another");
        await see(page, "The server refused that token");
        await enter(page, "a-token-for-this-test");
        await see(page, "No errors");
        await page.reload();
        await synthesize(page);
      },
      /status of 401/,
    ).finally(guarded.stop);
  });
});
