/** Asks the server about a draft, and finds each fault's place in the texts. */
import { Refusal, post, v1 } from "../api/client";
import type { Diagnostic, Network, Validation } from "../api/documents";
import { networkOf } from "../api/network";
import { type Mark, lineOf, locator, offsetOf, syntaxFault, wordAt } from "../ui/places";
import { type Draft, type Part, requestMembers } from "./draft";

export interface Fault extends Mark {
  part: Part;
  line: number;
}
export interface Review {
  faults: Fault[];
  network: Network | null;
}

function faultIn(draft: Draft, part: Part, mark: Mark): Fault {
  return { ...mark, part, line: lineOf(draft[part] ?? "", mark.from) };
}

function placer(draft: Draft): (diagnostic: Diagnostic, severity: Mark["severity"]) => Fault {
  const locate = { specification: locator(draft.specification), purpose: locator(draft.purpose) };
  return (diagnostic, severity) => {
    const { message, line = 1, column } = diagnostic;
    if (draft.xml !== null && diagnostic.pointer === "/specification/source")
      return faultIn(draft, "xml", {
        ...wordAt(draft.xml, offsetOf(draft.xml, line, column)),
        severity,
        message,
      });
    const part = diagnostic.pointer.startsWith("/purpose") ? "purpose" : "specification";
    const span = locate[part]({ ...diagnostic, pointer: diagnostic.pointer.replace(/^\/\w+/, "") });
    return faultIn(draft, part, { ...span, severity, message });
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
    message: detail.replace(/(at )?line \d+, column \d+:? ?/, ""),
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
