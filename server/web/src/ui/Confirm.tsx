import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useAction } from "./hooks";
import { Failure } from "./parts";

interface Props {
  verb: string;
  question: string;
  consequence: string;
  quiet?: boolean;
  action: () => Promise<void>;
}

function Question({ verb, question, consequence, action, onClose }: Props & { onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const { run, error } = useAction();
  const close = () => dialog.current?.close();
  useLayoutEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={question} onClose={onClose}>
      <div class="stack">
        <h2>{question}</h2>
        <p class="muted">{consequence}</p>
        <Failure error={error} />
        <div class="row end">
          <button onClick={close}>Cancel</button>
          <button class="primary danger" onClick={() => run(() => action().then(close))}>
            {verb}
          </button>
        </div>
      </div>
    </dialog>
  );
}

/** A button for what cannot be undone, which asks first. */
export function Confirm(props: Props) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <button class={props.quiet ? "quiet" : ""} onClick={() => setAsking(true)}>
        {props.verb}
      </button>
      {isAsking && <Question {...props} onClose={() => setAsking(false)} />}
    </>
  );
}
