/** How to take a suite away and run it. */
import { useState } from "preact/hooks";
import { download, v1 } from "../api/client";
import type { Suite } from "../api/documents";
import { toTicks } from "../time";
import { useAction } from "../ui/hooks";
import { Card, Failure } from "../ui/parts";
import { Command } from "./Command";

/** A suite for faults has its power only up to the tolerance that it was made for. */
function commandFor(file: string, { tolerance = 0 }: Suite, isVirtual: boolean): string {
  const timing = [
    isVirtual && "--virtual-time",
    toTicks(tolerance) > 0n && `--tolerance ${tolerance}`,
  ];
  return ["tactus run", file, ...timing, "--html report.html -- ./adapter"]
    .filter(Boolean)
    .join(" ");
}

export function RunCard({ suite }: { suite: Suite }) {
  const file = `suite-${suite.id}.json`;
  const needsExactTime = suite.cover === "faults" && toTicks(suite.tolerance ?? 0) === 0n;
  const [isVirtual, setVirtual] = useState(needsExactTime);
  const action = useAction();
  const tabs = (
    <div class="tabs" role="group" aria-label="Time">
      {[false, true].map((each) => (
        <button aria-pressed={each === isVirtual} onClick={() => setVirtual(each)}>
          {each ? "Virtual time" : "Wall clock"}
        </button>
      ))}
    </div>
  );
  return (
    <Card title="Run it" tools={tabs}>
      <div class="run-it">
        <button
          class="primary"
          onClick={() => action.run(() => download(v1`suites/${suite.id}/export`, file))}
        >
          Export
        </button>
        <Command text={commandFor(file, suite, isVirtual)} />
      </div>
      <p class="note">
        The exported file needs no server. In place of <code>./adapter</code>, name the command that
        connects Tactus to your program.
        {needsExactTime &&
          !isVirtual &&
          " These tests are made for exact times, so on the wall clock some faults may escape."}
      </p>
      <Failure error={action.error} />
    </Card>
  );
}
