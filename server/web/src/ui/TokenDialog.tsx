import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { onTokenNeeded } from "../api/client";

export function TokenDialog() {
  const dialog = useRef<HTMLDialogElement>(null);
  const [question, setQuestion] = useState<{ refused: boolean; answer: (token: string) => void }>();
  const [token, setToken] = useState("");
  useLayoutEffect(
    () => onTokenNeeded((refused) => new Promise((answer) => setQuestion({ refused, answer }))),
    [],
  );
  useLayoutEffect(() => dialog.current?.showModal(), [question]);
  if (!question) return null;

  const submit = (event: Event) => {
    event.preventDefault();
    question.answer(token.trim());
    setQuestion(undefined);
    setToken("");
  };
  // Requests are waiting for the answer, so Escape must not dismiss the question.
  return (
    <dialog
      ref={dialog}
      aria-labelledby="token-title"
      onClose={(event) => event.currentTarget.showModal()}
    >
      <form class="stack" onSubmit={submit}>
        <h2 id="token-title">This server needs a token</h2>
        <p class="muted">
          It is the value of <code>TACTUS_TOKEN</code> where the server runs. This tab keeps it
          until it is closed.
        </p>
        {question.refused && (
          <p class="notice bad" role="alert">
            The server refused that token.
          </p>
        )}
        <label>
          Token
          <input
            type="password"
            required
            pattern="[ -~]+"
            autocomplete="off"
            value={token}
            onInput={(event) => setToken(event.currentTarget.value)}
          />
        </label>
        <button class="primary">Continue</button>
      </form>
    </dialog>
  );
}
