/**
 * Drafts in the browser's storage, by their origin: examples/ID, jobs/ID, strategies/ID or
 * specifications/ID for edits to what the server has, and file/NUMBER for all others.
 */
import { getSources, send, v1 } from "../api/client";
import type { Sources, Specification } from "../api/documents";
import { parseObject } from "../json";
import { kept, recall, remember } from "../storage";
import { type Draft, draftOf } from "./draft";
import { withoutMadeUpName } from "./purposes";

const PREFIX = "draft ";

interface SavedDraft extends Draft {
  saved: number;
}

function readDraft(origin: string): SavedDraft | undefined {
  const draft = parseObject<SavedDraft>(kept.read(PREFIX + origin) ?? "");
  return typeof draft?.specification === "string" ? draft : undefined;
}

export function hasDraft(origin: string): boolean {
  return kept.read(PREFIX + origin) !== null;
}

/** False if the browser had no room for it. */
export function isDraftSafe(origin: string): boolean {
  return kept.holds(PREFIX + origin);
}

export function saveDraft(origin: string, draft: Draft): void {
  kept.write(PREFIX + origin, JSON.stringify({ ...draft, saved: Date.now() }));
}

/** The model that this tab, or else any, showed last. */
export function lastOrigin(): string | null {
  return recall("model") ?? kept.read("model");
}

export function setLastOrigin(origin: string | null): void {
  remember("model", origin);
  kept.write("model", origin);
}

export function discardDraft(origin: string): void {
  if (origin === lastOrigin()) setLastOrigin(null);
  kept.write(PREFIX + origin, null);
}

/** Calls back when another tab changes the draft, so that neither tab undoes the other's edits. */
export function watchDraft(origin: string, changed: (draft: Draft) => void): () => void {
  const listener = ({ key }: StorageEvent) => {
    const draft = key?.endsWith(PREFIX + origin) ? readDraft(origin) : undefined;
    if (draft) changed(draft);
  };
  addEventListener("storage", listener);
  return () => removeEventListener("storage", listener);
}

/** Newest first. */
export function listDrafts(): { origin: string; name: string; saved: number }[] {
  const origins = kept.keys().filter((key) => key.startsWith(PREFIX));
  return origins
    .flatMap((key) => {
      const origin = key.slice(PREFIX.length);
      const draft = readDraft(origin);
      const name = /"name"\s*:\s*"([^"]+)"/.exec(draft?.specification ?? "")?.[1] ?? "Unnamed";
      return draft ? { origin, name, saved: draft.saved } : [];
    })
    .sort((a, b) => b.saved - a.saved);
}

async function sourcesOf(kind: string, id: string): Promise<Sources> {
  if (kind !== "specifications")
    return getSources(kind === "examples" ? v1`examples/${id}` : v1`${kind}/${id}/sources`);
  const { document, edition } = (await (await send(v1`specifications/${id}`)).json()) as {
    document: Specification;
    edition?: Specification["edition"];
  };
  return { specification: { ...document, ...(edition && { edition }) }, purpose: null };
}

export async function loadDraft(origin: string): Promise<Draft> {
  const saved = readDraft(origin);
  if (saved) return saved;
  const [kind = "", id = ""] = origin.split("/");
  if (kind === "file")
    throw new Error("This browser has no such draft. Open a file, or choose an example.");
  const { specification, purpose } = await sourcesOf(kind, id);
  return draftOf({ specification, purpose: purpose && withoutMadeUpName(purpose) });
}
