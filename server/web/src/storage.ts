/** What the browser holds on to. Where storage is full or refused, it lasts until a reload. */
const PREFIX = "tactus ";

function shelf(storage: () => Storage) {
  const unsaved = new Map<string, string | null>();
  return {
    read(key: string): string | null {
      try {
        return unsaved.has(key) ? (unsaved.get(key) ?? null) : storage().getItem(PREFIX + key);
      } catch {
        return null;
      }
    },
    /** Null removes the key. */
    write(key: string, value: string | null): void {
      try {
        if (value === null) storage().removeItem(PREFIX + key);
        else storage().setItem(PREFIX + key, value);
        unsaved.delete(key);
      } catch {
        unsaved.set(key, value);
      }
    },
    holds: (key: string) => !unsaved.has(key),
    keys(): string[] {
      try {
        const stored = Object.keys(storage()).filter((key) => key.startsWith(PREFIX));
        return [...new Set([...stored.map((key) => key.slice(PREFIX.length)), ...unsaved.keys()])];
      } catch {
        return [...unsaved.keys()];
      }
    },
  };
}

/** Until the tab closes. */
export const { read: recall, write: remember } = shelf(() => sessionStorage);
/** For all tabs, until it is removed. */
export const kept = shelf(() => localStorage);
