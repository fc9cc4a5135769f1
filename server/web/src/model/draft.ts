/** The texts under edit, where they come from, and the request that they make. */
import { getSources, v1 } from "../api/client";
import type { Sources, Uppaal } from "../api/documents";
import { recall, remember } from "../storage";

/** A UPPAAL file is edited apart from its specification, which then holds only the interface. */
export interface Draft {
  specification: string;
  purpose: string;
  xml: string | null;
}
export type Part = keyof Draft;

const LINE_WIDTH = 100;

function oneLine(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
}

/** JSON in which whatever fits on a line stays on one, as people write models. */
export function formatJson(value: unknown, indent = ""): string {
  const flat = oneLine(value);
  if (typeof value !== "object" || !value || (indent && indent.length + flat.length <= LINE_WIDTH))
    return flat;
  const inner = `${indent}  `;
  const isArray = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) =>
      `${inner}${isArray ? "" : `${JSON.stringify(key)}: `}${formatJson(item, inner)}`,
  );
  return `${isArray ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isArray ? "]" : "}"}`;
}

/** The object that a text holds, if it holds one. */
export function parseObject<Shape extends object>(text: string): Shape | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value && !Array.isArray(value)
      ? (value as Shape)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The editor knows only \n, and places in a text must mean the same to both. */
function withNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function draftOf({ specification, purpose }: Sources): Draft {
  const { source, ...rest } = specification as Uppaal;
  return {
    specification: formatJson(rest),
    purpose: purpose ? formatJson(purpose) : "",
    xml: source === undefined ? null : withNewlines(source),
  };
}

export function saveDraft(origin: string, draft: Draft | null): void {
  remember(`draft ${origin}`, JSON.stringify(draft));
}

/** An origin is examples/ID, jobs/ID, strategies/ID or file/NUMBER. */
export async function loadDraft(origin: string): Promise<Draft> {
  const saved = parseObject<Draft>(recall(`draft ${origin}`) ?? "");
  if (saved) return saved;
  const [kind = "", id = ""] = origin.split("/");
  if (kind === "file")
    throw new Error("That file was opened in another tab. Open it again, or choose an example.");
  return draftOf(
    await getSources(kind === "examples" ? v1`examples/${id}` : v1`${kind}/${id}/sources`),
  );
}

function decode(bytes: Uint8Array): string {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 200));
  const marked = start.startsWith("ÿþ")
    ? "utf-16le"
    : start.startsWith("þÿ")
      ? "utf-16be"
      : undefined;
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  return withNewlines(new TextDecoder(marked ?? declared ?? "utf-8").decode(bytes));
}

/** A purpose joins the current draft. Anything else starts a new one. */
export async function draftFromFile(file: File, current?: Draft): Promise<Draft> {
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.trimStart().startsWith("<"))
    return draftOf({
      specification: { format: "uppaal", name: file.name.replace(/\.xml$/i, ""), source: text },
      purpose: null,
    });
  const document = parseObject<Uppaal>(text);
  if (current && document && ["reach", "sequence", "accept"].some((key) => key in document))
    return { ...current, purpose: text };
  if (typeof document?.source === "string")
    return draftOf({ specification: document, purpose: null });
  return { specification: text, purpose: "", xml: null };
}

/**
 * The members of a request, as text, so that the server also sees duplicate keys. Each document
 * starts on a line of its own. Both must be well-formed.
 */
export function requestMembers(draft: Draft, withPurpose: boolean): string {
  const source = draft.xml === null ? "" : `"source":${JSON.stringify(draft.xml)}`;
  const specification = source
    ? draft.specification.replace(
        /(\S)(\s*)\}\s*$/,
        (_, last: string, space: string) => `${last}${space}${last === "{" ? "" : ","}${source}}`,
      )
    : draft.specification;
  const purpose = withPurpose && draft.purpose.trim() ? `,"purpose":\n${draft.purpose}` : "";
  return `"specification":\n${specification}${purpose}`;
}
