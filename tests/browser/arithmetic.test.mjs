// The console's own calculations, which need no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "./support.mjs";

const { formatTicks, parseExactly, toTicks } = await importSource("time.ts");
const { isExcluded, polygon, project } = await importSource("strategy/zones.ts");
const { locator } = await importSource("ui/places.ts");

test("times stay exact", () => {
  assert.equal(formatTicks(toTicks("0.1") + toTicks("0.2")), "0.3");
  assert.equal(formatTicks(toTicks("25e-1")), "2.5");
  assert.equal(toTicks("0.0000000015"), 2n);
  assert.deepEqual(parseExactly('[999999999.999999999, 3, "a\\"1.5"]'), [
    "999999999.999999999",
    3,
    'a"1.5',
  ]);
});

test("a zone's projection has the bounds that a third clock implies", () => {
  const planes = project(
    [
      { left: "x", right: "z", bound: 1, strict: true },
      { left: "z", right: null, bound: 2, strict: false },
      { left: "y", right: "x", bound: 0, strict: false },
    ],
    "x",
    "y",
  );
  const corners = polygon(planes, { x: 9, y: 7 });
  assert.deepEqual(corners.map(({ x, y }) => `${x},${y}`).sort(), ["0,0", "3,0", "3,3"]);
  assert.ok(
    isExcluded(
      planes,
      corners.filter(({ x }) => x === 3),
    ),
  );
  assert.ok(
    !isExcluded(
      planes,
      corners.filter(({ x, y }) => x === y),
    ),
  );
});

test("a place in a string is found past its escapes", () => {
  const text = '{"a/b": [0, "int n;\\n\\tn\\u0020= oops;"]}';
  const { from, to } = locator(text)({ pointer: "/a~1b/1", line: 2, column: 6 });
  assert.equal(text.slice(from, to), "oops");
});
