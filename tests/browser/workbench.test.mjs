// From nothing, or from a file, to a model and a purpose.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";
import { relays, relaysInterface, stuckLamp } from "./fixtures.mjs";
import { card, drop, follow, openModel, press, saved, see, type, withConsole } from "./steps.mjs";
import { root } from "./support.mjs";

const downloaded = async (page, button) => JSON.parse((await saved(page, button)).text);

async function complete(page, typed, option) {
  await page.keyboard.type(typed);
  await page
    .locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)")
    .getByText(option)
    .first()
    .click();
}

describe("the workbench", () => {
  const { scenario, call } = withConsole();

  scenario("starts a model, completes keys and names, and keeps the draft", async (page) => {
    await press(page, "New model");
    await page.getByRole("group", { name: "Drawing of System" }).waitFor();
    const template = await downloaded(page, "Download");
    assert.ok(template.time_unit && template.unaccepted_inputs);
    assert.deepEqual((await call("validate", { specification: template })).warnings, []);

    const text = JSON.stringify({ ...template, name: "Kettle" });
    await type(page, "Specification", text);
    await page.getByRole("heading", { name: "Kettle" }).waitFor();
    for (let left = "]}]}".length; left > 0; left--) await page.keyboard.press("ArrowLeft");
    await complete(page, ', {"fr', "from");
    await complete(page, '"B', "Busy");
    await complete(page, ', "to": "I', "Idle");
    await complete(page, ', "action": "req', "request");
    await page.keyboard.type("}");
    const added = { from: "Busy", to: "Idle", action: "request" };
    assert.deepEqual((await downloaded(page, "Download")).automata[0].edges.at(-1), added);

    // A tab that is opened by its address shares no session storage with the first.
    const later = await page.context().newPage();
    await later.goto(new URL("/", page.url()).href);
    await press(later, "Drafts");
    await follow(later, "Kettle");
    await later.getByRole("button", { name: "Edge from Busy to Idle request?" }).waitFor();
    await press(later, "Drafts");
    await press(later, "Delete");
    await later.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await later.getByRole("heading", { name: "conveyor" }).waitFor();
    await press(later, "Drafts");
    assert.equal(await later.getByRole("link", { name: "Kettle" }).count(), 0);
  });

  scenario("makes a purpose of a location, an edge, a predicate or a query", async (page) => {
    await openModel(page, { "relays.json": relaysInterface, "relays.xml": relays });
    const purpose = () => downloaded(page, "Download purpose");
    await page.locator(".node", { hasText: "Holding" }).locator(".body").click();
    assert.deepEqual(await purpose(), { reach: "first.Holding" });

    await page.getByLabel("Query").selectOption({ index: 1 });
    assert.equal(await page.getByLabel("Query").locator("option:enabled").count(), 1);
    assert.deepEqual(await purpose(), { reach: "second.Holding && second.x > 2" });

    await type(page, "Predicate", "second.Hol");
    await card(page, "Purpose").getByText('no location or variable "Hol"').waitFor();
    await card(page, "Specification").getByText("No errors").waitFor();
    await complete(page, "d", "second.Holding");
    assert.deepEqual(await purpose(), { reach: "second.Holding" });

    await press(page, "second");
    await page.locator(".sync", { hasText: "glow!" }).click();
    await page.locator(".edge.marked", { hasText: "glow!" }).waitFor();
    await press(page, "Synthesize a test");
    await page.waitForURL(/strategies/);
    const verdict = async (trace) =>
      (await call(`strategies/${/strategies\/(\w+)/.exec(page.url())[1]}/verdict`, trace)).verdict;
    assert.equal(await verdict([{ action: "push" }, { delay: 3.5 }]), "running");
    assert.equal(await verdict([{ action: "push" }, { delay: 3, action: "glow" }]), "pass");
  });

  scenario(
    "ticks a whole template at once, and gives an error one position",
    async (page) => {
      const crossing = readFileSync(join(root, "examples/level-crossing/model.xml"), "utf8");
      await openModel(page, { "crossing.xml": crossing });
      await page.getByRole("checkbox", { name: "Train in environment" }).check();
      assert.ok(await page.getByRole("checkbox", { name: "Train(1) in environment" }).isChecked());
      await page.getByRole("checkbox", { name: "Train(0) in environment" }).uncheck();
      assert.deepEqual((await downloaded(page, "Download")).environment, ["Train(1)"]);

      await openModel(page, { "relays.xml": relays.replace("x &gt;= 1", "y &gt;= 1") });
      const fault = page.getByRole("button", { name: /unknown name "y"/ });
      assert.deepEqual((await fault.textContent()).match(/(line|column) \d+/g), ["line 10"]);
    },
    /status of 422/,
  );

  scenario("takes XTA and Ecdar, and applies a suggested interface", async (page) => {
    await openModel(page, {
      "lamp.xta": `chan press, glow;
        process Lamp() { clock x; state Off, On { x <= 2 }; init Off;
          trans Off -> On { sync press?; assign x = 0; }, On -> Off { sync glow!; }; }
        system Lamp;`,
    });
    await page.locator(".edge.output", { hasText: "glow!" }).waitFor();
    await press(page, "Apply");
    await see(page, "No errors");
    const { inputs, outputs } = await downloaded(page, "Download");
    assert.deepEqual([inputs, outputs], [["press"], ["glow"]]);

    const location = { id: "L0", type: "INITIAL", urgency: "NORMAL", invariant: "", x: 0, y: 0 };
    const edge = { sourceLocation: "L0", targetLocation: "L0", status: "INPUT", sync: "coin" };
    await openModel(page, {
      "Machine.json": {
        name: "Machine",
        declarations: "",
        locations: [location],
        edges: [{ ...edge, guard: "PRICE > 1", update: "", select: "", nails: [] }],
      },
      "GlobalDeclarations.json": { name: "Global", declarations: "const int PRICE = 2;" },
    });
    await page.locator(".edge.input", { hasText: "coin?" }).waitFor();
  });

  scenario("leads from a finding to its place, and plays its trace", async (page) => {
    await openModel(page, { "lamp.json": JSON.stringify(stuckLamp("stuck lamp"), null, 1) });
    await press(page, "Check model");
    const finding = page.getByRole("region", { name: "timelock" });
    await finding.waitFor();
    assert.equal(await page.locator(".banner.good, .banner .good").count(), 0);
    await finding.getByRole("button", { name: "Play the trace" }).click();
    await finding.locator(".node.lit", { hasText: "On" }).waitFor();
    await finding.getByRole("button", { name: "To the start" }).click();
    await finding.locator(".node.lit", { hasText: "Off" }).waitFor();
    await finding.getByRole("link").first().click();
    await page.locator(".cm-focused").waitFor();
    await page.keyboard.press("Delete");
    await page.keyboard.insertText('"HERE"');
    const { locations } = (await downloaded(page, "Download")).automata[0];
    assert.match(JSON.stringify(locations[1]), /HERE/);
    await follow(page, "Jobs");
    await page.locator("tr", { hasText: "stuck lamp" }).locator(".badge.unsure").waitFor();
  });

  scenario(
    "judges a dropped log with the tolerance, and gives jobs their limits",
    async (page) => {
      await follow(page, "door");
      await page.getByRole("group", { name: "Drawing of Door" }).waitFor();
      const posted = await call("specifications", (await call("examples/door")).specification);
      await drop(page, { "bench.csv": "time,event\n0,boot\n1,press\n5.1,opened\n6,\n" });
      await see(page, /Line 2: .*boot/);
      await page.getByLabel("Skip rows with unknown events").check();
      await see(page, "✕ Fail");
      assert.equal(await page.locator(".cm-highlighted").textContent(), "5.1,opened");
      await page.getByRole("group", { name: "Timeline" }).getByText("press").first().waitFor();
      await page.getByLabel("Tolerance").fill("20ms");
      await see(page, "✓ Pass");

      await follow(page, "Edit");
      await page.getByRole("button", { name: "Limits and tolerance" }).click();
      await page.getByLabel("Seconds").fill("45");
      await page.getByLabel("Tester's clocks").fill("3");
      await page.keyboard.press("Escape");
      await press(page, "Cover faults");
      await page.waitForURL(/suites/);
      const [job] = (await call("jobs?order=newest&q=door")).items;
      assert.deepEqual([job.tolerance, job.limits.seconds, job.limits.tester_clocks], [0.2, 45, 3]);
      assert.deepEqual((await call("specifications")).items, [posted]);
    },
    /status of 422/,
  );
});
