/** Asks the server for the verdict on a log, and finds the places that it names in the text. */
import { Refusal, post } from "../api/client";
import type { Diagnostic, Judgement, LogNotes } from "../api/documents";
import { recall, remember } from "../storage";
import { type Mark, type Span, locator, offsetOf, syntaxFault } from "../ui/places";
import { withoutPosition } from "../words";

/** A longer log is judged all the same, but has no timeline. */
const LONGEST_WITH_TIMELINE = 2_000_000;

export interface Outcome {
  marks: Mark[];
  judgement?: Judgement & LogNotes;
  /** The row that decided. */
  deciding?: Span;
}

/** `subject` is what the log is judged by: a strategy's id, or a draft's origin. */
export const recallLog = (subject: string) => recall(`log ${subject}`);
export const rememberLog = (subject: string, text: string) => remember(`log ${subject}`, text);

function rowAt(text: string, line: number): Span {
  const from = offsetOf(text, line);
  const end = text.indexOf("\n", from);
  return { from, to: end < 0 ? text.length : end };
}

function marksOf(text: string, severity: Mark["severity"], diagnostics: Diagnostic[] = []): Mark[] {
  const locate = diagnostics.length > 0 && !syntaxFault(text) ? locator(text) : undefined;
  const isList = text.trimStart().startsWith("[");
  return diagnostics.map(({ pointer, line, message }) => ({
    ...(locate && !line
      ? locate({ pointer: isList ? pointer.replace(/^\/trace/, "") : pointer })
      : rowAt(text, line ?? 1)),
    severity,
    message: withoutPosition(message),
  }));
}

/** `path` is that of a /verdict, and `options` are its parameters. */
export async function judge(
  path: string,
  text: string,
  options: Record<string, string>,
  signal: AbortSignal,
): Promise<Outcome> {
  const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
  if (text.length <= LONGEST_WITH_TIMELINE) query.set("with_trace", "true");
  try {
    const judgement = await post<Judgement & LogNotes>(`${path}?${query}`, text, signal);
    return {
      judgement,
      marks: marksOf(text, "warning", judgement.warnings),
      deciding: judgement.line ? rowAt(text, judgement.line) : undefined,
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { line, detail: message, errors = [] } = error.problem;
    if (errors.length === 0 && !line) throw error;
    return { marks: marksOf(text, "error", line ? [{ pointer: "", line, message }] : errors) };
  }
}
