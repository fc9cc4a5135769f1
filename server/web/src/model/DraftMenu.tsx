import { useState } from "preact/hooks";
import { view } from "../route";
import { Confirm } from "../ui/Confirm";
import { Menu } from "../ui/Menu";
import { formatMoment } from "../words";
import { discardDraft, listDrafts } from "./drafts";

function Drafts({ onDiscard }: { onDiscard: (origin: string) => void }) {
  const [drafts, setDrafts] = useState(listDrafts);
  const discard = async (origin: string) => {
    discardDraft(origin);
    setDrafts(listDrafts());
    onDiscard(origin);
  };
  return (
    <>
      <ul class="drafts">
        {drafts.map(({ origin, name, saved }) => (
          <li key={origin}>
            <a href={`#/model/${origin}`}>{name}</a>
            <span class="muted">{formatMoment(saved)}</span>
            <Confirm
              verb="Delete"
              quiet
              question={`Delete the draft “${name}”?`}
              consequence="Your edits are lost, unless you downloaded them or started a job."
              action={() => discard(origin)}
            />
          </li>
        ))}
      </ul>
      <p class="note">
        This browser keeps each model that you make, open or edit. The server has{" "}
        <a href={view`specifications`}>those that were posted to it</a>.
      </p>
    </>
  );
}

export function DraftMenu(props: { onDiscard: (origin: string) => void }) {
  return (
    <Menu title="Drafts">
      <Drafts {...props} />
    </Menu>
  );
}
