import { LitElement } from 'lit';

const views = new Set<LitElement>();

/** Redraws every panel. The page is small enough for that. */
export function changed(): void {
  for (const view of views) view.requestUpdate();
}

/** A part of the page that draws the shared state. It uses the page's style sheet, so it has no shadow root. */
export class Panel extends LitElement {
  override connectedCallback(): void {
    super.connectedCallback();
    views.add(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    views.delete(this);
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

export function download(name: string, content: Uint8Array | Blob | string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
