/** Tells what a file is from its text, and what becomes of the draft when it is opened. */
import type { Uppaal } from "../api/documents";
import { formatJson, parseObject } from "../json";
import { type Draft, draftOf, isXml } from "./draft";

export type FileKind =
  "specification" | "source" | "declarations" | "purpose" | "queries" | "exported tests" | "log";

/** In the order in which files that are opened together build on each other. */
export const FILE_KINDS: FileKind[] = [
  "specification",
  "source",
  "declarations",
  "purpose",
  "queries",
  "exported tests",
  "log",
];

function kindOfObject(document: object): FileKind {
  const has = (...keys: string[]) => keys.some((key) => key in document);
  if ("format" in document && document.format === "tactus-tests") return "exported tests";
  if (has("automata", "format")) return "specification";
  if (has("declarations") && Object.keys(document).length <= 2) return "declarations";
  if (has("reach", "sequence", "accept")) return "purpose";
  return has("trace", "delay", "at", "time") ? "log" : "specification";
}

export function kindOf(name: string, text: string): FileKind {
  if (isXml(text) || /\.x?ta$/i.test(name)) return "source";
  if (/\.q$/i.test(name)) return "queries";
  const document = parseObject(text);
  if (document) return kindOfObject(document);
  const start = text.trimStart();
  // JSON Lines have a whole object on the first line. Other broken JSON goes to the editor.
  if (start.startsWith("{")) return parseObject(start.split("\n", 1)[0]!) ? "log" : "specification";
  return /^\s*process\s/m.test(text) && /\bsystem\s[^;]*;/.test(text) ? "source" : "log";
}

/** An interface that names its file in `source_file` is waiting for it. */
function withSource(name: string, source: string, current?: Draft): Draft {
  const { source_file: path, ...rest } = parseObject<Uppaal>(current?.specification ?? "") ?? {};
  const isAwaited = typeof path === "string" && path.split(/[\\/]/).at(-1) === name;
  const about = { format: "uppaal", name: name.replace(/\.(xml|x?ta)$/i, "") } as const;
  const specification = { ...about, ...(isAwaited && rest), source };
  const draft = draftOf({ specification, purpose: null });
  return isAwaited && current ? { ...current, ...draft, purpose: current.purpose } : draft;
}

function withSpecification(text: string): Draft {
  const document = parseObject<Uppaal>(text);
  return typeof document?.source === "string"
    ? draftOf({ specification: document, purpose: null })
    : { specification: text, purpose: "", source: null };
}

/** Ecdar keeps the global declarations of its components in a file of their own. */
function withDeclarations(text: string, current: Draft): Draft {
  const component = parseObject(current.specification);
  if (!component) throw new Error("Mend the specification's JSON first.");
  const { declarations } = parseObject<{ declarations: unknown }>(text)!;
  return {
    ...current,
    specification: formatJson({ ...component, global_declarations: declarations }),
  };
}

/** Declarations, a purpose and queries join the current draft. A model starts a new one. */
export function draftWith(kind: FileKind, name: string, text: string, current?: Draft): Draft {
  if (kind === "source") return withSource(name, text, current);
  if (kind === "specification") return withSpecification(text);
  if (!current) throw new Error(`${name} needs a model. Open that first.`);
  if (kind === "declarations") return withDeclarations(text, current);
  if (kind === "purpose") return { ...current, purpose: text };
  return kind === "queries" ? { ...current, queries: text } : current;
}
