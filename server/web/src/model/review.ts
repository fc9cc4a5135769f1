/** Asks the server about a draft, and finds each fault's place in the texts. */
import { Refusal, post, v1 } from "../api/client";
import type { Diagnostic, Validation } from "../api/documents";
import { networkOf } from "../api/network";
import type { WiredNetwork } from "../graph/automaton";
import { type Mark, lineOf, locator, offsetOf, syntaxFault, wordAt } from "../ui/places";
import { withoutPosition } from "../words";
import { type Draft, type Part, requestMembers } from "./draft";

export interface Fault extends Mark {
  part: Part;
  line: number;
  /** It is about the whole document. */
  isGeneral?: boolean;
  suggestion?: object;
}
export type Place = Pick<Diagnostic, "pointer" | "line" | "column">;
export interface Review {
  faults: Fault[];
  network: WiredNetwork | null;
}

function faultIn(draft: Draft, part: Part, mark: Mark): Fault {
  return { ...mark, part, line: lineOf(draft[part] ?? "", mark.from) };
}

/** The address of the view that opens a model at a place. */
export function addressOf(origin: string, { pointer, line = 0, column = 0 }: Place): string {
  return `#/model/${origin}?at=${encodeURIComponent(pointer)}&line=${line}&column=${column}`;
}

export function placeIn(query: URLSearchParams): Place | undefined {
  const pointer = query.get("at")?.replace(/^(\/specification)?/, "/specification");
  const number = (name: string) => Math.max(0, parseInt(query.get(name) ?? "")) || undefined;
  return pointer ? { pointer, line: number("line"), column: number("column") } : undefined;
}

export function placer(
  draft: Draft,
): (diagnostic: Diagnostic, severity: Mark["severity"]) => Fault {
  const locate = { specification: locator(draft.specification), purpose: locator(draft.purpose) };
  return (diagnostic, severity) => {
    const { line, column, suggestion } = diagnostic;
    const about = { severity, message: withoutPosition(diagnostic.message) };
    if (draft.source !== null && diagnostic.pointer === "/specification/source") {
      const span = wordAt(draft.source, offsetOf(draft.source, line ?? 1, column));
      return { ...faultIn(draft, "source", { ...span, ...about }), suggestion, isGeneral: !line };
    }
    const part = diagnostic.pointer.startsWith("/purpose") ? "purpose" : "specification";
    const pointer = diagnostic.pointer.replace(/^\/\w+/, "");
    const span = locate[part]({ pointer, line, column });
    return { ...faultIn(draft, part, { ...span, ...about }), suggestion, isGeneral: !pointer };
  };
}

/** Places what the server could not read, such as a duplicate key, by its line in the request. */
function unreadable(draft: Draft, { problem: { line = 2, column, detail } }: Refusal): Fault {
  const before = lineOf(requestMembers(draft, false), Infinity);
  const [part, start] =
    line > before ? (["purpose", before] as const) : (["specification", 1] as const);
  const span = wordAt(draft[part], offsetOf(draft[part], line - start, column));
  return faultIn(draft, part, {
    ...span,
    severity: "error",
    message: withoutPosition(detail),
  });
}

export async function review(draft: Draft, signal: AbortSignal): Promise<Review> {
  const parts: ("specification" | "purpose")[] = draft.purpose.trim()
    ? ["specification", "purpose"]
    : ["specification"];
  const malformed = parts.flatMap((part) => {
    const mark = syntaxFault(draft[part]);
    return mark ? [faultIn(draft, part, mark)] : [];
  });
  if (malformed.some((fault) => fault.part === "specification"))
    return { faults: malformed, network: null };
  try {
    const body = `{${requestMembers(draft, malformed.length === 0)}}`;
    const answer = await post<Validation>(v1`validate?form=instantiated`, body, signal);
    const place = placer(draft);
    return {
      faults: [
        ...malformed,
        ...answer.errors.map((each) => place(each, "error")),
        ...answer.warnings.map((each) => place(each, "warning")),
      ],
      network: networkOf(answer),
    };
  } catch (error) {
    if (error instanceof Refusal && error.problem.line)
      return { faults: [unreadable(draft, error)], network: null };
    throw error;
  }
}
