/** What a tab remembers across a reload. Where storage is full or refused, it lasts until then. */
const unsaved = new Map<string, string>();

export function recall(key: string): string | null {
  try {
    return unsaved.get(key) ?? sessionStorage.getItem(`tactus ${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    sessionStorage.setItem(`tactus ${key}`, value);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}
