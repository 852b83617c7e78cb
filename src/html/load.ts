import type { WarmUp } from '../job/warm-up.js';
import { lazy } from '../support/lazy.js';

export const loadHtml = lazy('the code for HTML with style sheets', () => import('./lay-out.js'));
export const loadHtmlWarmUp = lazy('the warm-up', () => import('./warm-up.js'));

export const warmUpHtml: WarmUp = async (rehearse) => (await loadHtmlWarmUp()).warmUpBothLooks(rehearse);
