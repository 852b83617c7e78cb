import { Warnings } from '../../support/warnings.js';
import type { CopiedNode, HtmlCopy } from './types.js';

/** Turns each `thermal-*` element inside the receipt into a `<span>`, unless its tag is allowed. Its text still prints. */
export function disableTags(copy: HtmlCopy, allowed: string[]): void {
  const warnings = new Warnings();
  function visit(node: CopiedNode, isInside: boolean): void {
    if (typeof node === 'string') return;
    if (isInside && node.tag.startsWith('thermal-') && !allowed.includes(node.tag)) {
      warnings.add('unsupported', `<${node.tag}> did nothing, because it is not in allowedTags.`);
      node.tag = 'span';
    }
    const isRoot = node.role === 'root' || node.role === 'holder';
    for (const child of [...node.children, ...(node.shadow?.children ?? [])]) visit(child, isInside || isRoot);
  }
  visit(copy.tree, false);
  copy.warnings.push(...warnings.list);
}
