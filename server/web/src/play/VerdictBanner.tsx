import type { Judgement } from "../api/types";
import { toneOf } from "../ui/parts";

const HEADLINES = {
  pass: "✓ Pass",
  fail: "✕ Fail",
  inconclusive: "? Inconclusive",
  running: "No verdict yet",
};

export function VerdictBanner({ judgement: { verdict, reason } }: { judgement: Judgement }) {
  return (
    <section class={`banner ${toneOf(verdict)}`} role="status">
      <div>
        <h2>{HEADLINES[verdict]}</h2>
        <p>{reason}</p>
      </div>
    </section>
  );
}
