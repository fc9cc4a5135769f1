import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { shorten } from "../words";
import type { Goal } from "./goals";

const GOALS_AT_A_TIME = 100;
const TESTS_SHOWN = 4;

interface Props {
  goals: Goal[];
  chosen?: Goal;
  onChoose: (goal?: Goal) => void;
  testLink: (index: number) => ComponentChildren;
}

function GoalItem({ goal, chosen, onChoose, testLink }: Props & { goal: Goal }) {
  const { name, status, tests, remark } = goal;
  return (
    <li>
      <button
        aria-pressed={goal === chosen}
        title="Mark only this on the drawing"
        onClick={() => onChoose(goal === chosen ? undefined : goal)}
      >
        <code>{shorten(name, 300)}</code>
      </button>
      <p>
        <span class={`badge ${status.tone}`}>{status.words}</span>
        {tests.length > 0 && <span>by test</span>}
        {tests.slice(0, TESTS_SHOWN).map(testLink)}
        {tests.length > TESTS_SHOWN && <span>and {tests.length - TESTS_SHOWN} more</span>}
        {remark && <span>{remark}</span>}
      </p>
    </li>
  );
}

export function GoalList(props: Props) {
  const { goals } = props;
  const [shown, setShown] = useState(GOALS_AT_A_TIME);
  if (goals.length === 0) return <p class="empty">None.</p>;
  return (
    <ul class="goals">
      {goals.slice(0, shown).map((goal) => (
        <GoalItem {...props} goal={goal} />
      ))}
      {goals.length > shown && (
        <li>
          <button class="small" onClick={() => setShown(shown + GOALS_AT_A_TIME)}>
            Show more of the {goals.length}
          </button>
        </li>
      )}
    </ul>
  );
}
