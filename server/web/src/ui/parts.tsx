/** The small pieces that all views are made of. */
import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Refusal } from "../api/client";
import type { Job, Rank, Verdict } from "../api/documents";
import { formatRank } from "../words";
import type { Loading } from "./hooks";

export function Heading(props: { title: string; detail?: string; children?: ComponentChildren }) {
  useEffect(() => {
    document.title = `Tactus · ${props.title}`;
  }, [props.title]);
  return (
    <div class="heading">
      <div>
        <h1>{props.title}</h1>
        {props.detail && <p class="muted">{props.detail}</p>}
      </div>
      <div class="row">{props.children}</div>
    </div>
  );
}

export function Card(props: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="card" aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        <div class="row">{props.tools}</div>
      </header>
      {props.children}
    </section>
  );
}

export function Failure({ error }: { error?: Error }) {
  if (!error) return null;
  const faults = error instanceof Refusal ? (error.problem.errors ?? []) : [];
  const others = faults.filter((fault) => !error.message.includes(fault.message));
  return (
    <div class="notice bad" role="alert">
      <p>{error.message}</p>
      {others.map((fault) => (
        <p>{fault.message}</p>
      ))}
    </div>
  );
}

export function Loaded<Value>(props: {
  from: Loading<Value>;
  children: (value: Value) => ComponentChildren;
}) {
  const { value, error } = props.from;
  if (error) return <Failure error={error} />;
  return value === undefined ? <p class="empty">Loading…</p> : <>{props.children(value)}</>;
}

const STATUSES = {
  queued: ["plain", "○"],
  running: ["busy", "◔"],
  succeeded: ["good", "✓"],
  pass: ["good", "✓"],
  failed: ["bad", "✕"],
  fail: ["bad", "✕"],
  cancelled: ["plain", "–"],
  inconclusive: ["unsure", "?"],
} as const;

export function toneOf(status: Job["status"] | Verdict): string {
  return STATUSES[status][0];
}

export function Status({ of }: { of: Job["status"] | Verdict }) {
  return (
    <span class={`badge ${toneOf(of)}`}>
      <span aria-hidden="true">{STATUSES[of][1]}</span> {of}
    </span>
  );
}

/** From this many losses on, ranks share a colour. */
export const LAST_RANK_COLOUR = 3;

export function rankClass(rank?: Rank | null): string {
  return rank ? `rank-${Math.min(rank.losses, LAST_RANK_COLOUR)}` : "rank-none";
}

export function RankBadge({ rank }: { rank: Rank | null }) {
  return <span class={`badge ${rankClass(rank)}`}>{rank ? formatRank(rank) : "no rank"}</span>;
}

export function Figures({ of }: { of: [string, string | number][] }) {
  return (
    <dl class="figures">
      {of.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value.toLocaleString("en")}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Table({ columns, rows }: { columns: string[]; rows: ComponentChildren[][] }) {
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col">{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A button that opens files. While it is shown, they can also be dropped anywhere on the page. */
export function FileButton({
  label,
  title,
  onFiles,
}: {
  label: string;
  title?: string;
  onFiles: (files: File[]) => void;
}) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const take = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      const files = [...event.dataTransfer.files];
      if (event.type === "drop" && files.length > 0) onFiles(files);
    };
    addEventListener("dragover", take, options);
    addEventListener("drop", take, options);
    return () => listening.abort();
  }, [onFiles]);
  const choose = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    if (currentTarget.files?.length) onFiles([...currentTarget.files]);
    currentTarget.value = "";
  };
  return (
    <>
      <button title={title} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" multiple hidden onChange={choose} />
    </>
  );
}
