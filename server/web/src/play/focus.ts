import { useLayoutEffect, useRef } from "preact/hooks";

/** For an element that appears in place of the one that had the focus. It never takes it from another. */
export function useLostFocus<Target extends HTMLElement>() {
  const target = useRef<Target>(null);
  useLayoutEffect(() => {
    // What it replaces is removed in the same rendering, perhaps after this.
    queueMicrotask(() => {
      if (document.activeElement === document.body) target.current?.focus({ preventScroll: true });
    });
  }, []);
  return target;
}
