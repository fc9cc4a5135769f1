import { post, v1 } from "../api/client";
import type { Job, Purpose } from "../api/documents";
import { parseObject } from "../json";
import { view } from "../route";
import type { useAction } from "../ui/hooks";
import { limitsOf } from "./SettingsMenu";
import { type Draft, requestMembers } from "./draft";
import { withName } from "./purposes";
import type { Fault } from "./review";

/** Without a task, it is a synthesis. */
async function startJob(draft: Draft, task?: object): Promise<void> {
  const purpose = parseObject<Purpose>(draft.purpose);
  const named = purpose ? { ...draft, purpose: JSON.stringify(withName(purpose)) } : draft;
  const options = JSON.stringify({ ...task, limits: limitsOf(draft.settings) }).slice(1, -1);
  const job = await post<Job>(v1`jobs`, `{${options},${requestMembers(named, !task)}}`);
  location.hash = view`jobs/${job.id}?follow`;
}

export function JobButtons({
  draft,
  faults,
  action,
}: {
  draft: Draft;
  faults: Fault[];
  action: ReturnType<typeof useAction>;
}) {
  const errors = faults.filter((fault) => fault.severity === "error");
  const tolerance = draft.settings?.tolerance?.trim() || undefined;
  const button = (name: string, title: string, task: object) => (
    <button
      disabled={errors.some((fault) => fault.part !== "purpose")}
      title={title}
      onClick={() => action.run(() => startJob(draft, task))}
    >
      {name}
    </button>
  );
  return (
    <>
      {button("Check model", "Look for timelocks and other flaws", { check: true })}
      {button("Cover edges", "Make a suite of tests that takes every edge", { cover: "edges" })}
      {button("Cover faults", "Make a suite of tests that catches the model's mutants", {
        cover: "faults",
        tolerance,
      })}
      <button
        class="primary"
        disabled={errors.length > 0 || !draft.purpose.trim()}
        onClick={() => action.run(() => startJob(draft))}
      >
        Synthesize a test
      </button>
    </>
  );
}
