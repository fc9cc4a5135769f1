/** The editors of one draft, its faults, and its drawing. */
import { useMemo, useRef, useState } from "preact/hooks";
import { post, v1 } from "../api/client";
import type { Automaton, Job, Network } from "../api/documents";
import { view } from "../route";
import { Editor } from "../ui/Editor";
import { useAction, useLoad } from "../ui/hooks";
import { Card, Failure, Heading } from "../ui/parts";
import { Automata } from "./Automata";
import { InterfaceForm } from "./InterfaceForm";
import { type Draft, type Part, parseObject, requestMembers } from "./draft";
import { type Fault, review } from "./review";

const TYPING_PAUSE = 250;
const PART_NAMES = { specification: "Specification", purpose: "Purpose", xml: "XML" };
type Tab = "interface" | "specification" | "xml";

function Faults({ faults, onChoose }: { faults: Fault[]; onChoose: (fault: Fault) => void }) {
  if (faults.length === 0) return <p class="note good">✓ No errors</p>;
  return (
    <ul class="faults">
      {faults.map((fault) => (
        <li>
          <button onClick={() => onChoose({ ...fault })}>
            <b class={fault.severity === "error" ? "bad" : "unsure"}>
              {fault.severity === "error" ? "✕ Error" : "△ Warning"} · {PART_NAMES[fault.part]},
              line {fault.line}
            </b>{" "}
            {fault.message}
          </button>
        </li>
      ))}
    </ul>
  );
}

function JobButtons({
  draft,
  faults,
  action,
}: {
  draft: Draft;
  faults: Fault[];
  action: ReturnType<typeof useAction>;
}) {
  const errors = faults.filter((fault) => fault.severity === "error");
  const broken = errors.some((fault) => fault.part !== "purpose");
  const start = (task?: string) =>
    action.run(async () => {
      const job = await post<Job>(
        v1`jobs`,
        `{${task ? `${task},` : ""}${requestMembers(draft, !task)}}`,
      );
      location.hash = view`jobs/${job.id}?follow`;
    });
  return (
    <>
      <button
        disabled={broken}
        title="Look for timelocks and other flaws"
        onClick={() => start('"check":true')}
      >
        Check model
      </button>
      <button
        disabled={broken}
        title="Make a suite of tests that takes every edge"
        onClick={() => start('"cover":"edges"')}
      >
        Cover edges
      </button>
      <button
        disabled={broken}
        title="Make a suite of tests that catches the model's mutants"
        onClick={() => start('"cover":"faults"')}
      >
        Cover faults
      </button>
      <button
        class="primary"
        disabled={errors.length > 0 || !draft.purpose.trim()}
        onClick={() => start()}
      >
        Synthesize a test
      </button>
    </>
  );
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function Workbench({ draft, onChange }: { draft: Draft; onChange: (draft: Draft) => void }) {
  const [tab, setTab] = useState<Tab>(draft.xml === null ? "specification" : "interface");
  const [revealed, setRevealed] = useState<Fault>();
  const action = useAction();
  const {
    value: result,
    error,
    pending,
  } = useLoad((signal) => review(draft, signal), [draft], TYPING_PAUSE);
  const faults = result?.faults ?? [];
  const about = useMemo(() => parseObject<Network>(draft.specification), [draft.specification]);

  // While the text has errors, the last drawing stays.
  const drawn = useRef<{ network: Network; purpose?: Automaton } | null>(null);
  drawn.current = useMemo(() => {
    if (!result?.network) return drawn.current;
    const purpose = faults.some((fault) => fault.severity === "error")
      ? undefined
      : parseObject<Automaton>(draft.purpose);
    return { network: result.network, purpose: purpose?.locations && purpose };
  }, [result]);

  const editor = (part: Part) => (
    <Editor
      key={part}
      label={PART_NAMES[part]}
      text={draft[part] ?? ""}
      language={part === "xml" ? "plain" : "json"}
      marks={pending ? null : faults.filter((fault) => fault.part === part)}
      reveal={revealed?.part === part ? revealed : undefined}
      onChange={(text) => text !== draft[part] && onChange({ ...draft, [part]: text })}
    />
  );
  const reveal = (fault: Fault) => {
    if (fault.part !== "purpose") setTab(fault.part);
    setRevealed(fault);
  };
  const tabs = draft.xml !== null && (
    <div class="tabs">
      {(
        [
          ["interface", "Interface"],
          ["specification", "JSON"],
          ["xml", "XML"],
        ] as const
      ).map(([each, name]) => (
        <button aria-pressed={tab === each} onClick={() => setTab(each)}>
          {name}
        </button>
      ))}
    </div>
  );

  return (
    <>
      <Heading
        title={textOf(about?.name) ?? drawn.current?.network.name ?? "Model"}
        detail={about ? textOf(about.description) : drawn.current?.network.description}
      >
        <JobButtons draft={draft} faults={faults} action={action} />
      </Heading>
      <Failure error={action.error ?? error} />
      <div class="columns">
        <div class="stack">
          <Card
            title="Specification"
            tools={tabs || <span class="muted">What the system may do</span>}
          >
            <div class="tall">
              {tab === "interface" ? (
                <InterfaceForm
                  xml={draft.xml ?? ""}
                  specification={draft.specification}
                  inferred={drawn.current?.network ?? null}
                  onChange={(specification) => onChange({ ...draft, specification })}
                />
              ) : (
                editor(tab)
              )}
            </div>
            <div aria-live="polite">{result && <Faults faults={faults} onChoose={reveal} />}</div>
          </Card>
          <Card title="Purpose" tools={<span class="muted">What the test should bring about</span>}>
            {!draft.purpose.trim() && (
              <p class="note">
                A test needs one, such as <code>{'{"reach": "Process.Location"}'}</code> or{" "}
                <code>{'{"sequence": ["action"]}'}</code>.
              </p>
            )}
            <div class="short">{editor("purpose")}</div>
          </Card>
        </div>
        <Card
          title="Automata"
          tools={
            result &&
            !result.network &&
            drawn.current && <span class="badge unsure">as before the error</span>
          }
        >
          {drawn.current ? (
            <Automata {...drawn.current} />
          ) : (
            <p class="empty">
              {pending ? "Loading…" : "They are drawn once the specification has no errors."}
            </p>
          )}
        </Card>
      </div>
    </>
  );
}
