// The pages of docs/, so that the demo's help is the manual itself and needs no network.
import { anchorOf } from './links.js';

const pages = import.meta.glob<string>('../../docs/*.md', { query: '?raw', import: 'default' });
const pathOf = (page: string): string => `../../docs/${page}.md`;

export function hasPage(page: string): boolean {
  return Object.hasOwn(pages, pathOf(page));
}

function relink(link: HTMLAnchorElement, page: string): void {
  const address = link.getAttribute('href') ?? '';
  if (address.startsWith('http')) {
    link.target = '_blank';
    return;
  }
  const [file, section] = address.split('#');
  const target = file.replace(/\.md$/, '') || page;
  if (hasPage(target)) link.href = section ? `#/${target}/${section}` : `#/${target}`;
  else link.replaceWith(...link.childNodes);
}

export async function renderPage(page: string): Promise<HTMLElement> {
  const [{ marked }, markdown] = await Promise.all([import('marked'), pages[pathOf(page)]()]);
  const template = document.createElement('template');
  template.innerHTML = await marked.parse(markdown);
  const { content } = template;
  for (const picture of content.querySelectorAll('img')) picture.remove();
  for (const link of content.querySelectorAll('a')) relink(link, page);
  for (const heading of content.querySelectorAll<HTMLElement>('h1, h2, h3, h4')) {
    heading.dataset.section = anchorOf(heading.textContent);
    heading.tabIndex = -1;
  }
  // These elements scroll sideways, so they must take the focus for a keyboard to scroll them.
  for (const wide of content.querySelectorAll<HTMLElement>('pre, table')) wide.tabIndex = 0;
  const article = document.createElement('article');
  article.append(content);
  return article;
}
