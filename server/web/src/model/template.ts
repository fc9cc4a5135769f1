/** What a new model starts as: the least that shows an input, an output and a deadline. */
import { type Draft, draftOf } from "./draft";

export function newDraft(): Draft {
  return draftOf({
    specification: {
      name: "New model",
      time_unit: "100ms",
      unaccepted_inputs: "avoid",
      inputs: ["request"],
      outputs: ["response"],
      clocks: ["x"],
      automata: [
        {
          name: "System",
          initial: "Idle",
          locations: [{ name: "Idle" }, { name: "Busy", invariant: "x <= 5" }],
          edges: [
            { from: "Idle", to: "Busy", action: "request", update: "x = 0" },
            { from: "Busy", to: "Idle", action: "response", guard: "x >= 1" },
          ],
        },
      ],
    },
    purpose: { sequence: ["response"] },
  });
}
