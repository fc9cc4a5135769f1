// A model for the tests of playing, of suites and of reports.

/** It glows from 1 to 3 after a push. No run gets to Burnt, and nothing reads `pushes`. */
export const lamp = (name = "lamp") => ({
  name,
  semantics: "uppaal",
  inputs: ["push"],
  outputs: ["glow", "burn"],
  declarations: "chan push, glow, burn; int pushes;",
  automata: [
    {
      name: "Lamp",
      declarations: "clock x;",
      initial: "Off",
      locations: [{ name: "Off" }, { name: "Warm", invariant: "x <= 3" }, { name: "Burnt" }],
      edges: [
        { from: "Off", to: "Warm", sync: "push?", update: "x = 0, pushes++" },
        { from: "Warm", to: "Off", sync: "glow!", guard: "x >= 1", update: "x = 0" },
        { from: "Warm", to: "Burnt", sync: "burn!", guard: "x > 5" },
      ],
    },
  ],
});

export const twoGlows = { name: "two glows", sequence: ["glow", "glow"] };
