/** The parameters of /verdict, as typed. */
export type Options = Record<string, string>;

const READING = [
  ["log_unit", "Log's unit", "such as 1ms"],
  ["origin", "Start time", "or: first"],
  ["time_column", "Time column", "name or number"],
  ["delay_column", "Delay column", "name or number"],
  ["action_column", "Action column", "name or number"],
] as const;

export function LogOptions({
  options,
  onChange,
}: {
  options: Options;
  onChange: (key: string, value: string) => void;
}) {
  const field = ([key, label, hint]: readonly [string, string, string]) => (
    <>
      <label for={`log-${key}`}>{label}</label>
      <input
        id={`log-${key}`}
        placeholder={hint}
        value={options[key] ?? ""}
        onInput={({ currentTarget }) => onChange(key, currentTarget.value)}
      />
    </>
  );
  return (
    <footer>
      <div class="form">
        {field(["tolerance", "Tolerance", "0.1 or 20ms"])}
        <label class="inline">
          <input
            type="checkbox"
            checked={!!options.ignore_unknown}
            onChange={({ currentTarget }) =>
              onChange("ignore_unknown", currentTarget.checked ? "true" : "")
            }
          />
          Skip rows with unknown events
        </label>
      </div>
      <details>
        <summary class="note">Columns and units</summary>
        <div class="form">{READING.map(field)}</div>
      </details>
    </footer>
  );
}
