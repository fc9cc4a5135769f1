/** All that a report knows of one test. */
import type { ComponentChildren } from "preact";
import type { Judgement, Snapshot } from "../api/documents";
import type { WiredNetwork } from "../graph/automaton";
import { ModelState } from "../play/ModelState";
import { Timeline } from "../play/Timeline";
import { Command } from "../suite/Command";
import { count } from "../words";
import type { TestResult } from "./data";

const SUSPECTS_SHOWN = 10;

export interface TestProps {
  test: TestResult;
  snapshot?: Snapshot;
  network?: WiredNetwork;
}

function Part({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="part" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

function remarksOf(test: TestResult): string[] {
  const { cannot_fail: weakness, retried = [], setbacks, rounds, last_setback: last } = test;
  return [
    weakness,
    test.given_up && "A correct program may keep this test from its goal.",
    ...retried.map(
      (why, index) => `Played again, since play ${index + 1} was inconclusive: ${why}`,
    ),
    setbacks && `${setbacks} of ${rounds} rounds lost the power to fail. The last: ${last}`,
  ].filter((remark) => typeof remark === "string");
}

function Shrunk({ test, network }: TestProps) {
  const { shrunk, shrink_replays: replays = 0, shrink_cut_short: isCut } = test;
  if (shrunk === undefined) return null;
  const effort = `in ${count(replays, "replay")}${isCut ? ", when a bound ended the search" : ""}`;
  return (
    <Part title="Shrunk trace">
      <p class="note">
        {shrunk
          ? `Shrunk to ${count(shrunk.trace.length, "step")} ${effort}. ${shrunk.reason}`
          : `Nothing smaller failed ${effort}.`}
      </p>
      {shrunk && <Timeline trace={shrunk.trace} alphabet={network} judgement={shrunk} />}
    </Part>
  );
}

function Suspects({ faults }: { faults: string[] }) {
  return (
    <Part title="Faults that would explain it">
      <ul>
        {faults.slice(0, SUSPECTS_SHOWN).map((fault) => (
          <li>
            <code>{fault}</code>
          </li>
        ))}
        {faults.length > SUSPECTS_SHOWN && <li>and {faults.length - SUSPECTS_SHOWN} more</li>}
      </ul>
    </Part>
  );
}

export function TestDetails(props: TestProps) {
  const { test, snapshot, network } = props;
  const { trace, steps = trace.length, faults, command } = test;
  const judgement = test.verdict === "error" ? undefined : (test as Judgement);
  return (
    <>
      <p class="reason">{test.reason}</p>
      {remarksOf(test).map((remark) => (
        <p class="notice unsure">△ {remark}</p>
      ))}
      <div class="parts">
        <Part title="Trace">
          {steps > trace.length && (
            <p class="note">
              These are {trace.length} of its {steps} steps, from the start of its last round.
            </p>
          )}
          <Timeline trace={trace} alphabet={network} judgement={judgement} />
        </Part>
        <Shrunk {...props} />
      </div>
      {!!faults?.length && <Suspects faults={faults} />}
      {snapshot && network && (
        <Part title="Where it was">
          <ModelState
            network={network}
            snapshot={snapshot}
            steps={trace.length}
            missed={test.missed}
            isOfInterest={(process) => !network.environment?.includes(process)}
          />
        </Part>
      )}
      {command && (
        <Part title="To repeat it">
          <Command text={command} />
        </Part>
      )}
    </>
  );
}
