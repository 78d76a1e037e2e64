// Names from files and links reach the page only through `textContent` and attributes, never as HTML.

export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`index.html has no ${kind.name} called ${id}`);
  return found;
}

export function inputsNamed(name: string): HTMLInputElement[] {
  return [...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`)];
}

/** Leaves the same text alone, so that a screen reader does not say it again. */
export function setText(id: string, text: string): void {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

export function onClick(id: string, action: () => void): void {
  element(id, HTMLButtonElement).addEventListener("click", action);
}

export function setEnabled(id: string, isEnabled: boolean): void {
  element(id, HTMLElement).toggleAttribute("disabled", !isEnabled);
}
