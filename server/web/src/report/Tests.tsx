/** Each test's verdict, the worst first. A test is drawn only once it is opened. */
import { useEffect, useState } from "preact/hooks";
import type { WiredNetwork } from "../graph/automaton";
import { testNumber } from "../suite/goals";
import type { Time } from "../time";
import { Card } from "../ui/parts";
import { count, shorten } from "../words";
import { TestDetails, type TestProps } from "./TestDetails";
import { OUTCOMES, type ReportData } from "./data";

function Test(props: TestProps & { index: number; seconds: Time; startsOpen: boolean }) {
  const { test, index, seconds } = props;
  const { tone, sign } = OUTCOMES[test.verdict];
  const id = `test-${index + 1}`;
  const [isOpen, setOpen] = useState(props.startsOpen);
  useEffect(() => {
    const follow = () => location.hash === `#${id}` && setOpen(true);
    follow();
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return (
    <details
      class="test"
      id={id}
      open={isOpen}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <span class={`badge ${tone}`}>
          <span aria-hidden="true">{sign}</span> {test.verdict}
        </span>
        <span class="about">
          <b>
            {testNumber(index)} {shorten(test.name, 200)}
          </b>{" "}
          {test.cannot_fail && <span class="badge unsure">△ could not fail</span>}{" "}
          {test.title && test.title !== test.name && (
            <code class="muted">{shorten(test.title, 200)}</code>
          )}
        </span>
        <small>
          {count(test.steps ?? test.trace.length, "step")} · {Number(seconds).toFixed(2)} s
        </small>
      </summary>
      {isOpen && <TestDetails {...props} />}
    </details>
  );
}

export function Tests({ data, network }: { data: ReportData; network?: WiredNetwork }) {
  const { tests } = data.results;
  const sorted = Object.keys(OUTCOMES).flatMap((verdict) =>
    [...tests.entries()].filter(([, test]) => test.verdict === verdict),
  );
  return (
    <Card title="Tests">
      {tests.length === 0 && <p class="empty">There were no tests to play.</p>}
      {sorted.map(([at, test], place) => (
        <Test
          {...data.details[at]!}
          test={test}
          network={network}
          startsOpen={place === 0 && (test.verdict !== "pass" || tests.length === 1)}
        />
      ))}
    </Card>
  );
}
