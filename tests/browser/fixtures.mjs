// Models for the tests of the workbench and its drawings.

const label = (kind, x, y, text) => `<label kind="${kind}" x="${x}" y="${y}">${text}</label>`;
const place = (id, x, name, more = "") =>
  `<location id="${id}" x="${x}" y="0"><name x="${x - 10}" y="-34">${name}</name>${more}</location>`;
const edge = (from, to, labels) =>
  `<transition><source ref="${from}"/><target ref="${to}"/>${labels.join("")}</transition>`;

/**
 * Two relays in a row. Their parameters are named like the real input and output, which are the
 * first one's `push` and the second one's `glow` alone. All the labels stand on one spot.
 */
export const relays = `<?xml version="1.0" encoding="utf-8"?>
<nta>
<declaration>chan push, link, glow;</declaration>
<template><name>Relay</name><parameter>chan &amp;push, chan &amp;glow</parameter>
<declaration>clock x;</declaration>
${place("a", 0, "Idle")}
${place("b", 160, "Holding", label("invariant", 150, -34, "x &lt;= 3"))}
<init ref="a"/>
${edge("a", "b", [label("synchronisation", 40, -20, "push?"), label("assignment", 40, -20, "x = 0")])}
${edge("b", "a", [label("guard", 40, -20, "x &gt;= 1"), label("synchronisation", 40, -20, "glow!")])}
</template>
<system>first = Relay(push, link); second = Relay(link, glow); system first, second;</system>
<queries>
<query><formula>A[] not deadlock</formula></query>
<query><formula>E&lt;&gt; second.Holding &amp;&amp; second.x &gt; 2</formula></query>
</queries>
</nta>`;

export const relaysInterface = {
  format: "uppaal",
  name: "relays",
  source_file: "models/relays.xml",
  inputs: ["push"],
  outputs: ["glow"],
};

/** With more keys for its one edge, and for the location that this leads to. */
export const pushedLamp = (edge, location = {}) => ({
  inputs: ["push"],
  outputs: ["glow"],
  clocks: ["x"],
  automata: [
    {
      name: "Lamp",
      initial: "Off",
      locations: [{ name: "Off" }, { name: "On", ...location }],
      edges: [{ from: "Off", to: "On", action: "push", ...edge }],
    },
  ],
});

/** Time stops in On, which has an invariant and no way out. */
export const stuckLamp = (name) => ({
  name,
  ...pushedLamp({ update: "x = 0" }, { invariant: "x <= 2" }),
});
