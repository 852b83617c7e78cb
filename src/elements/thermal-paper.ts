import { css, LitElement, type PropertyValues } from 'lit';
import type { Paper } from '../virtual/paper.js';

/** Paper is painted in canvases of about one screen's height, so that a long roll costs only what is seen. */
const TILE_ROWS = 1024;
/** This many tiles are painted without waiting for a scroll. They cover an ordinary receipt. */
const TILES_AT_ONCE = 3;

/** Whether canvases can be painted here. A simulated DOM, as in a component test, cannot paint them. */
export function canPaint(): boolean {
  return typeof ImageData === 'function' && typeof IntersectionObserver === 'function';
}

export function paintTile(canvas: HTMLCanvasElement, paper: Paper, top: number, height: number): void {
  const { width, data } = paper.slice(top, height);
  Object.assign(canvas, { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
}

/**
 * Shows virtual paper: the result of `render()`, or a `VirtualPrinter`'s. Long paper is painted as it scrolls into view.
 *
 * @tag thermal-paper
 * @csspart sheet - The white sheet.
 * @csspart cut - The dashed line at each cut before the end.
 * @csspart label - The outline of each label.
 * @cssprop --thermal-dot - The size of one dot. Default: 1px; 0.125mm is life size.
 * @example
 * ```ts
 * import 'thermal-receipt/elements';
 * import { render } from 'thermal-receipt/virtual';
 *
 * document.querySelector('thermal-paper')!.paper = await render(await printer.encode(receipt));
 * ```
 */
export class ThermalPaper extends LitElement {
  // Paper is 32 dots wider than the head on each side.
  static override styles = css`
    :host {
      display: block;
      width: calc((var(--dots, 576) + 64) * var(--thermal-dot, 1px));
      max-width: 100%;
    }

    :host([hidden]) {
      display: none;
    }

    .sheet {
      padding: calc(3200% / (var(--dots, 576) + 64));
      background: #fff;
      box-shadow: 0 1px 4px rgb(0 0 0 / 30%);
    }

    .roll {
      position: relative;
    }

    canvas {
      display: block;
      width: 100%;
    }

    .cut {
      position: absolute;
      inset-inline: calc(-3200% / var(--dots));
      border-top: 1px dashed #777;
    }

    .label {
      position: absolute;
      inset-inline: 0;
      border-radius: 6px;
      outline: 1px solid #999;
    }
  `;

  static override properties = { paper: { attribute: false } };

  /** The paper to show. It has no attribute. */
  declare paper: Paper | undefined;
  #observer: IntersectionObserver | undefined;

  protected override updated(changed: PropertyValues<this>): void {
    if (!changed.has('paper')) return;
    const { paper } = this;
    const element = (name: string): HTMLElement =>
      Object.assign(document.createElement('div'), { className: name, part: name });
    const [sheet, roll] = [element('sheet'), element('roll')];
    this.#observer?.disconnect();
    this.renderRoot.querySelector('.sheet')?.remove();
    if (!paper) return;
    this.style.setProperty('--dots', String(paper.width));
    if (canPaint()) this.#addTiles(roll, paper);
    const percent = (dots: number): string => `${(100 * dots) / paper.length}%`;
    let top = 0;
    for (const { y, detail } of paper.events.filter(({ type }) => type === 'cut')) {
      if (detail === 'label')
        Object.assign(roll.appendChild(element('label')).style, { top: percent(top), height: percent(y - top) });
      else if (y < paper.length) roll.appendChild(element('cut')).style.top = percent(y);
      top = y;
    }
    this.renderRoot.appendChild(sheet).append(roll);
  }

  #addTiles(roll: HTMLElement, paper: Paper): void {
    const painters = new Map<Element, () => void>();
    const observer = (this.#observer = new IntersectionObserver(
      (entries) => {
        for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
          observer.unobserve(target);
          painters.get(target)?.();
        }
      },
      { rootMargin: '100%' },
    ));
    for (let top = 0; top < paper.length; top += TILE_ROWS) {
      const height = Math.min(TILE_ROWS, paper.length - top);
      const canvas = roll.appendChild(document.createElement('canvas'));
      canvas.style.aspectRatio = `${paper.width} / ${height}`;
      painters.set(canvas, () => paintTile(canvas, paper, top, height));
      if (top < TILES_AT_ONCE * TILE_ROWS) paintTile(canvas, paper, top, height);
      else observer.observe(canvas);
    }
  }
}
