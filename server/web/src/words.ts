/** The API's figures in plain words. */
import type { Move, Names, Purpose, Rank, Rule, Window } from "./api/documents";
import { toTicks } from "./time";

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

export function formatMoment(moment: string | number): string {
  return new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

export function fileName(name: string, extension: string): string {
  return `${name.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "") || "model"}.${extension}`;
}

/** For a message whose line is shown beside it. The server counts within one label or file. */
export function withoutPosition(message: string): string {
  return message
    .replace(/(^|, |at )(line \d+(, column \d+)?|column \d+)(?=: )/, "")
    .replace(/^: |(?<=:) ?:/, "");
}

/** Its name, or else what it asks. It may be any object that a user typed. */
export function describePurpose(purpose: Purpose): string {
  const listed = (names: unknown, joint: string) => [names].flat().join(joint);
  if (typeof purpose.name === "string") return purpose.name;
  if ("reach" in purpose) return shorten(`Reach ${purpose.reach}`, 120);
  if ("sequence" in purpose) return shorten(`See ${listed(purpose.sequence, ", then ")}`, 120);
  return shorten(`Get to ${listed(purpose.accept, " or ")}`, 120);
}

export function describeNames({ specification, purpose, model }: Names): string {
  if (model && specification) return `${model} against ${specification}`;
  return [specification ?? "Unnamed model", purpose].filter(Boolean).join(": ");
}

export function formatRank(rank: Rank): string {
  return `(${rank.losses}, ${rank.steps})`;
}

/** The rank of a tester that is not exact is only that of the best case. */
export function rankHeadline(rank: Rank | null, exact: boolean): string {
  if (!rank) return "The purpose cannot be reached";
  if (rank.losses === 0)
    return exact ? "The tester can force the purpose" : "At best, no cooperation is needed";
  const often = ["once", "twice"][rank.losses - 1] ?? `${rank.losses} times`;
  return `${exact ? "The" : "At best, the"} implementation must cooperate ${often}`;
}

export function rankExplanation(rank: Rank | null, exact: boolean): string {
  if (!rank) return "No run of the specification meets it, so there is nothing to play.";
  if (!exact)
    return `Rank ${formatRank(rank)} is a guide: that of the best state that the implementation may be in.`;
  const steps = count(rank.steps, "step");
  if (rank.losses === 0)
    return `Rank ${formatRank(rank)}: whatever a correct implementation does, the purpose is at most ${steps} away.`;
  const next = rank.steps === 0 ? "from here" : `in ${steps}`;
  return `Rank ${formatRank(rank)}: the way to the purpose needs ${count(rank.losses, "step")} that a correct implementation could prevent. The tester can try ${rank.losses === 1 ? "it" : "the first"} ${next}.`;
}

export function formatWindow(window: Window): string {
  const end =
    window.latest === null ? "∞)" : `${window.latest}${window.latest_excluded ? ")" : "]"}`;
  return `${window.earliest_excluded ? "(" : "["}${window.earliest}, ${end}`;
}

function hoping(expected: string[] = []): string {
  return expected.length > 0 ? ` for ${shorten(expected.join(" or "), 120)}` : "";
}

export function describeMove(move: Move): string {
  if (move.kind === "wait")
    return `Wait${move.delay === null ? "" : ` up to ${move.delay}`}${hoping(move.expect)}`;
  const when = toTicks(move.delay) === 0n ? "now" : `after ${move.delay}`;
  return `Send ${move.action} ${when}`;
}

export function describeRule({ move }: Rule): string {
  if (!move) return "The purpose is met";
  if (move.kind === "wait")
    return `Wait${hoping(move.expect)}${move.until ? ` until ${move.until.text}` : ""}`;
  return move.until ? `Send ${move.action} once ${move.until.text}` : `Send ${move.action} now`;
}
