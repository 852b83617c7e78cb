import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';

/** Stands in for the self-test on a model that has no command for it. */
export function testPage({ name, id, width, label }: Profile): Receipt {
  if (label) return { version: 1, content: [{ type: 'text', text: `${label.width} × ${label.height}`, font: 'b' }] };
  const characters = String.fromCharCode(...Array.from({ length: 94 }, (_, i) => 33 + i));
  return {
    version: 1,
    content: [
      { type: 'text', text: 'Test page', bold: true, scaleX: 2, scaleY: 2 },
      {
        type: 'table',
        rows: [
          ['Model', name],
          ['Profile', id],
          ['Width', `${width} dots`],
        ],
      },
      { type: 'rule' },
      { type: 'text', text: characters },
      { type: 'text', text: characters, font: 'b' },
    ],
  };
}
