// Links into the manual. Its address in the demo is `#/page` or `#/page/section`.
import { html, type TemplateResult } from 'lit';

/** The headings of the troubleshooting page that are about the paper. */
export const SYMPTOMS = ['Nothing prints', 'Garbage', 'Wrong accents', 'Stripes', 'Cut in the wrong place'] as const;
export const TOPICS = [
  ...SYMPTOMS,
  'Not in the chooser',
  'Access denied',
  'Network printer or bridge not reached',
] as const;

export type Topic = (typeof TOPICS)[number];

export function helpLink(topic: Topic, label: string = topic): TemplateResult {
  return html`<a href="#/troubleshooting/${anchorOf(topic)}">${label}</a>`;
}

export function systemLink(): TemplateResult {
  const system = systemOf(navigator);
  return html`<a href="#/troubleshooting/${anchorOf(system)}">Set-up for ${system}</a>`;
}

/** The visitor's system, as the troubleshooting page heads its section. */
export function systemOf({ userAgent, maxTouchPoints }: Pick<Navigator, 'userAgent' | 'maxTouchPoints'>): string {
  // An iPad calls itself a Mac, but no Mac has a touch screen.
  if (/iPhone|iPad/.test(userAgent) || (userAgent.includes('Macintosh') && maxTouchPoints > 1))
    return 'iPad and iPhone';
  if (userAgent.includes('Windows')) return 'Windows';
  if (userAgent.includes('Android')) return 'Android';
  if (userAgent.includes('CrOS')) return 'ChromeOS';
  return userAgent.includes('Macintosh') ? 'macOS' : 'Linux';
}

export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}
