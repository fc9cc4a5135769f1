import { Menu } from "../ui/Menu";
import type { Settings } from "./draft";

const LIMITS = [
  { key: "seconds", label: "Seconds", hint: "the server's limit", min: 0.001, step: "any" },
  { key: "memory_mb", label: "Memory in MB", hint: "the server's limit", min: 1, step: "any" },
  { key: "tester_clocks", label: "Tester's clocks", hint: "8", min: 1, step: 1 },
] as const;

/** As a job takes them. */
export function limitsOf(settings: Settings = {}): object {
  return Object.fromEntries(
    LIMITS.flatMap(({ key }) => (settings[key] ? [[key, Number(settings[key])]] : [])),
  );
}

export function SettingsMenu({
  settings = {},
  onChange,
}: {
  settings?: Settings;
  onChange: (settings: Settings) => void;
}) {
  const bind = (key: keyof Settings) => ({
    id: key,
    value: settings[key] ?? "",
    onInput: ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
      onChange({ ...settings, [key]: currentTarget.value }),
  });
  return (
    <Menu title="Limits and tolerance" count={Object.values(settings).filter(Boolean).length}>
      <div class="form">
        {LIMITS.map(({ key, label, hint, min, step }) => (
          <>
            <label for={key}>{label}</label>
            <input type="number" min={min} step={step} placeholder={hint} {...bind(key)} />
          </>
        ))}
        <label for="tolerance">Tolerance</label>
        <input placeholder="0.1 or 20ms" {...bind("tolerance")} />
      </div>
      <p class="note">
        The limits hold for each job, up to the server's own. The tolerance is how far a measured
        time may be off: fault suites are made for it, and logs are judged with it.
      </p>
    </Menu>
  );
}
