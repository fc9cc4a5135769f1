import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { relays, relaysInterface } from "./fixtures.mjs";
import { follow, openModel, press, withConsole } from "./steps.mjs";
import { importSource } from "./support.mjs";

const meet = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

function assertApart(boxes) {
  for (const [index, box] of boxes.entries())
    for (const other of boxes.slice(index + 1))
      assert.ok(!meet(box, other), `${box.text} covers ${other.text}`);
}

it("keeps the labels of any layout apart, and off the locations", async () => {
  const { drawAsGiven } = await importSource("graph/given.ts");
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const labelled = (role) => ({
    labels: [{ role, text: "m".repeat(2 + random(20)) }],
    layout: { labels: random(4) ? { [role]: { x: random(300), y: random(200) } } : {} },
  });
  for (let round = 0; round < 30; round++) {
    const nodes = [0, 1, 2, 3, 4, 5].map((id) => {
      const { labels, layout } = labelled("name");
      return { id, labels, layout: { ...layout, x: (id % 3) * 120, y: (id % 2) * 150 } };
    });
    const edges = [...nodes, ...nodes].map(({ id }) => ({
      from: id,
      to: random(6),
      ...labelled("guard"),
    }));
    const drawing = drawAsGiven({ nodes, edges });
    const labels = [...drawing.nodes, ...drawing.edges].flatMap((item) => item.labels);
    assert.equal(labels.length, 18);
    assertApart([
      ...labels.map(({ x, y, text }) => ({
        x,
        y: y + 1,
        width: text.length * 7,
        height: 13,
        text,
      })),
      ...drawing.nodes.map(({ box }) => ({ ...box, x: box.x - 12, y: box.y - 12, text: "a node" })),
    ]);
  }
});

it("keeps a badge off the locations, and off the labels and badges of others", async () => {
  const { placeBadges, badgeSize } = await importSource("graph/badges.ts");
  const node = (id, x) => ({ node: { id }, box: { x, y: 0, width: 24, height: 24 }, labels: [] });
  const edge = (index, labels) => ({
    edge: { index },
    points: [12, 188].map((x) => ({ x, y: 0 })),
    labels,
  });
  const label = { role: "sync", text: "push?", x: 14, y: -24 };
  const drawing = { nodes: [node("A", 0), node("B", 200)], edges: [edge(0, [label]), edge(1, [])] };
  const mark = { badge: "#12+" };
  const marked = (keys) => new Map(keys.map((key) => [key, mark]));
  const places = placeBadges(drawing, { locations: marked(["A", "B"]), edges: marked([0, 1]) });
  const { width, height } = badgeSize(mark.badge);
  assert.equal(places.size, 4);
  assertApart([
    ...[...places.values()].map(({ x, y }) => ({
      x: x - width / 2,
      y: y - height / 2,
      width,
      height,
      text: "a badge",
    })),
    ...[0, 200].map((x) => ({ x: x - 4, y: -4, width: 8, height: 8, text: "a node's middle" })),
    { ...label, width: 35, height: 15 },
  ]);
});

describe("drawings", () => {
  const { scenario } = withConsole();

  scenario("show each process's real channels, with no label on another", async (page) => {
    await openModel(page, { "relays.json": relaysInterface, "relays.xml": relays });
    const syncs = (kind) =>
      page
        .locator(`.edge.${kind} .sync`)
        .evaluateAll((texts) => texts.map((text) => text.firstChild.data));
    const kinds = async (name) => {
      await press(page, name);
      await page.getByRole("group", { name: `Drawing of ${name}` }).waitFor();
      return [await syncs("input"), await syncs("output"), await syncs("internal")];
    };
    assert.deepEqual(await kinds("first"), [["push?"], [], ["link!"]]);
    assert.deepEqual(await kinds("second"), [[], ["glow!"], ["link?"]]);
    const boxes = await page.locator(".pane text").evaluateAll((texts) =>
      texts.map((text) => {
        const { x, y, width, height } = text.getBBox();
        return { x, y: y + 1, width, height: height - 2, text: text.textContent };
      }),
    );
    assert.equal(boxes.length, 7);
    assertApart(boxes);
  });

  scenario("open whole and legible, and can fill the screen", async (page) => {
    await follow(page, "car alarm");
    const pane = page.getByRole("group", { name: "Drawing of Alarm" });
    const view = () =>
      pane.evaluate(({ scrollWidth, scrollHeight, clientWidth, clientHeight, firstChild }) => ({
        isWhole: scrollWidth <= clientWidth && scrollHeight <= clientHeight,
        isLegible: firstChild.getScreenCTM().a >= 0.8,
      }));
    assert.deepEqual(await view(), { isWhole: true, isLegible: true });
    await press(page, "Zoom in");
    assert.deepEqual(await view(), { isWhole: false, isLegible: true });
    await press(page, "Fit");
    assert.deepEqual(await view(), { isWhole: true, isLegible: true });
    await press(page, "Full screen");
    await page.getByRole("button", { name: "Leave full screen" }).waitFor();
    assert.equal((await pane.boundingBox()).width, await page.evaluate("innerWidth"));
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Full screen", exact: true }).waitFor();
  });
});
