/** How large a drawing is shown, and how a user moves about in it. */
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "./drawing";

/** A pane grows taller than it was asked to be, by up to this factor, to keep its text legible. */
export const GROWTH = 2.2;
const LEGIBLE_SCALE = 0.82;
/** Below this, text cannot be read. Such a drawing opens in part, and scrolls. */
export const SMALLEST_SCALE = 0.55;
const LARGEST_SCALE = 1.1;
const LARGEST_FULL_SCALE = 1.8;
const DRAG_THRESHOLD = 4;

/** The scale at which all of a drawing shows. */
export function fittingScale(frame: Size, room: Size, isFull: boolean): number {
  const [across, down] = [room.width / frame.width, room.height / frame.height];
  return isFull
    ? Math.min(LARGEST_FULL_SCALE, across, down)
    : Math.min(LARGEST_SCALE, across, Math.max(down, Math.min(LEGIBLE_SCALE, down * GROWTH)));
}

export function openingScale(fitting: number): number {
  return fitting >= SMALLEST_SCALE ? fitting : LEGIBLE_SCALE;
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measure = () =>
      setSize({ width: element.current!.offsetWidth, height: element.current!.offsetHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element.current!);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Where the browser refuses the whole screen, as on a phone, styles fill the window instead. */
export function useFullScreen(element: RefObject<HTMLElement | null>) {
  const [isFull, setFull] = useState(false);
  useLayoutEffect(() => {
    if (!isFull) return;
    const listening = new AbortController();
    const { signal } = listening;
    element.current!.requestFullscreen?.().catch(() => undefined);
    addEventListener("keydown", ({ key }) => key === "Escape" && setFull(false), { signal });
    addEventListener("fullscreenchange", () => document.fullscreenElement || setFull(false), {
      signal,
    });
    return () => {
      listening.abort();
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, [isFull]);
  return { isFull, toggle: () => setFull(!isFull) };
}

/** Handlers by which a mouse drags a pane's content. A finger scrolls it by itself. */
export function useDragging() {
  const grip = useRef<{ x: number; y: number } | null>(null);
  return {
    onPointerDown({ pointerType, button, clientX: x, clientY: y, target }: PointerEvent) {
      const isOnDrawing = target instanceof SVGElement;
      grip.current = pointerType === "mouse" && button === 0 && isOnDrawing ? { x, y } : null;
    },
    onPointerMove({ currentTarget, pointerId, buttons, clientX: x, clientY: y }: PointerEvent) {
      const pane = currentTarget as HTMLElement;
      if (!grip.current || buttons !== 1) return;
      const [dx, dy] = [grip.current.x - x, grip.current.y - y];
      if (!pane.hasPointerCapture(pointerId) && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
      // Once captured, the click goes to the pane, and so a drag picks nothing.
      pane.setPointerCapture(pointerId);
      pane.scrollBy(dx, dy);
      grip.current = { x, y };
    },
  };
}
