import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** A button that shows a panel, until Escape or a click elsewhere. */
export function Menu(props: { title: string; count?: number; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!isOpen) return;
    const close = ({ target }: Event) => menu.current!.contains(target as Node) || setOpen(false);
    addEventListener("pointerdown", close);
    return () => removeEventListener("pointerdown", close);
  }, [isOpen]);
  const escape = ({ key }: KeyboardEvent) => {
    if (key !== "Escape") return;
    setOpen(false);
    menu.current!.querySelector("button")!.focus();
  };
  return (
    <div class="menu" ref={menu} onKeyDown={escape}>
      <button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {props.title} {!!props.count && <span class="badge busy">{props.count}</span>}
      </button>
      {isOpen && <div class="card panel">{props.children}</div>}
    </div>
  );
}
