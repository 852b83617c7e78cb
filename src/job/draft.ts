// What HTML and PDF have in common: they are copied at once, and laid out when the paper is known.
import type { Receipt } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import { withWarnings } from '../support/options.js';
import type { Warning } from '../support/warnings.js';
import { type Draft, type Paper, paperKey, type ParsedReceipt, READ, type ReceiptSource } from './snapshot.js';

/** A PDF as the spool stores it. Format version 1. */
export interface PdfCopy {
  version: 1;
  file: Uint8Array;
  pageBreaks: 'cut' | 'ignore';
}

/** The spool's way to `thermal-receipt/pdf`. It cannot import that, because an app without pdfjs-dist must still build. */
export const pdfLayout: {
  /** Set by that module when it is loaded. */
  layOut?(copy: PdfCopy, paper: Paper): Promise<ParsedReceipt>;
  /** Set by the script-tag bundle, which can load that module on demand. */
  load?(): Promise<unknown>;
} = {};

/** Keeps the layout for each paper. One that failed is tried again at the next call. */
export function oncePerPaper(layOut: Draft['layOut']): Draft['layOut'] {
  const layouts = new Map<string, Promise<ParsedReceipt>>();
  return (paper) => {
    const key = paperKey(paper);
    const layout = layouts.get(key) ?? layOut(paper);
    layouts.set(key, layout);
    layout.catch(() => layouts.delete(key));
    return layout;
  };
}

/** Wraps a draft for the app. It has JSON only if it has a paper. `kind` and `maker` name it in the error, and `ignored` are the warnings for the maker's options. */
export async function sourceOfDraft(
  given: Draft,
  kind: string,
  maker: string,
  ignored: Warning[],
): Promise<ReceiptSource> {
  const draft: Draft = {
    ...given,
    toStored: () => given.toStored(),
    layOut: async (paper) => withWarnings({ ...(await given.layOut(paper)) }, ignored),
  };
  const parsed = draft.paper && (await draft.layOut(draft.paper));
  const source = {
    [READ]: () => draft,
    toJSON(): Receipt {
      if (parsed) return structuredClone(parsed.receipt);
      throw new PrintError(
        'invalid-argument',
        `${kind} has no JSON until it is laid out for a paper. Give ${maker}() a "profile".`,
      );
    },
  };
  return source;
}
