import { PrintError } from '../../support/errors.js';

interface Policy {
  createHTML(html: string): string;
}

interface TrustedTypes {
  createPolicy(name: string, rules: Policy): Policy;
}

let policy: Policy | undefined;

/**
 * Passes the HTML through Trusted Types unchanged. That is safe because the parsed document never runs or shows, and
 * only plain data is copied from it.
 */
function trusted(html: string): string {
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
  try {
    policy ??= trustedTypes?.createPolicy('thermal-receipt', { createHTML: (text) => text });
  } catch {
    // The page allows no policy of this name. It may not need one.
  }
  return policy?.createHTML(html) ?? html;
}

/** Parses a document or a part of one. Nothing in it runs or loads. */
export function parseHtml(html: string): Document {
  try {
    return new DOMParser().parseFromString(trusted(html), 'text/html');
  } catch (cause) {
    // Where Trusted Types refuse a string, a browser's own sanitizing parser still takes it.
    const { parseHTML } = Document as { parseHTML?(html: string, options: { sanitizer: object }): Document };
    if (parseHTML) return parseHTML.call(Document, html, { sanitizer: {} });
    throw new PrintError(
      'unsupported',
      'This page\'s Content Security Policy forbids parsing a string. Add "thermal-receipt" to its trusted-types, or pass an element.',
      { cause },
    );
  }
}
