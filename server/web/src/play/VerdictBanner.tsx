import type { Judgement, PossibleState } from "../api/documents";
import { toneOf } from "../ui/parts";
import { formatWindow } from "../words";

const HEADLINES = {
  pass: "✓ Pass",
  fail: "✕ Fail",
  inconclusive: "? Inconclusive",
  running: "No verdict yet",
};

function describeState({ locations, variables, clocks }: PossibleState): string {
  return [
    ...Object.entries(locations).map(([process, location]) => `${process}.${location}`),
    ...Object.entries(variables).map(([name, value]) => `${name} = ${value}`),
    ...Object.entries(clocks).map(([name, range]) =>
      range.earliest === range.latest
        ? `${name} = ${range.earliest}`
        : `${name} in ${formatWindow(range)}`,
    ),
  ].join(", ");
}

function PossibleStates({ judgement }: { judgement: Judgement }) {
  if (!judgement.possible_states?.length) return null;
  return (
    <>
      <p>
        Before step {judgement.step}, the model could be in
        {judgement.possible_states_approximate && " (going by the last steps alone)"}:
      </p>
      <ul>
        {judgement.possible_states.map((state) => (
          <li>
            <code>{describeState(state)}</code>
          </li>
        ))}
        {judgement.possible_states_truncated && <li>and other states</li>}
      </ul>
    </>
  );
}

/** A brief one leaves the possible states to a drawing beside it. */
export function VerdictBanner({ judgement, isBrief }: { judgement: Judgement; isBrief?: boolean }) {
  const { verdict, reason } = judgement;
  return (
    <section class={`banner ${toneOf(verdict)}`} role="status">
      <div>
        <h2>{HEADLINES[verdict]}</h2>
        <p>{reason}</p>
        {!isBrief && <PossibleStates judgement={judgement} />}
      </div>
    </section>
  );
}
