import type { SpoolJob } from '../../spool/queue/record.js';
import type { PrinterSummary } from '../orders/order-queue.js';

/** A job from a page has no id. */
type Job = Pick<SpoolJob, 'state' | 'submittedAt' | 'outcome' | 'error'> & { id?: string };

/**
 * Runs in the browser. The page gets this function's source text, so it must use nothing from outside itself. Names and
 * ids are only ever set as text.
 */
export function statusPageScript(): void {
  const REFRESH_MS = 2000;
  const FINISHED_JOBS_SHOWN = 20;
  const form = document.querySelector('form') as HTMLFormElement;
  const input = document.querySelector('input') as HTMLInputElement;
  const notice = document.querySelector('[role=alert]') as HTMLElement;
  const list = document.querySelector('#printers') as HTMLElement;
  let token = sessionStorage.getItem('token');
  let shown = '';
  let hasRefreshFailed = false;

  function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  async function call<T>(method: string, ...path: string[]): Promise<T> {
    const url = ['/printers', ...path.map(encodeURIComponent)].join('/');
    const response = await fetch(url, { method, headers: { authorization: `Bearer ${token}` } }).catch(() => {
      throw new Error('The bridge does not answer, so what is shown here may be out of date.');
    });
    if (response.ok) return response.json();
    if (response.status !== 401) throw new Error((await response.json()).message);
    token = null;
    shown = '';
    sessionStorage.removeItem('token');
    list.replaceChildren();
    throw new Error('That is not the token of this bridge.');
  }

  function button(label: string, ...path: string[]): HTMLElement {
    const made = element('button', '', label);
    made.addEventListener('click', () => {
      notice.textContent = '';
      call('POST', ...path).then(refresh, (error: Error) => (notice.textContent = error.message));
    });
    return made;
  }

  /** Returns the class that colours the condition, and its text. */
  function conditionOf({ state, status, contact, error }: PrinterSummary): [string, string] {
    if (state !== 'connected' || contact === 'away') return ['bad', error?.message ?? 'It does not answer.'];
    if (contact !== 'answering') return ['', 'It takes jobs, but reports no status.'];
    if (status.coverOpen) return ['bad', 'The cover is open.'];
    if (status.paper === 'out') return ['bad', 'The paper is out.'];
    if (status.error) return ['bad', `It has an error: ${status.error}.`];
    if (status.online === false) return ['bad', 'It is offline.'];
    return ['good', status.paper === 'low' ? 'Ready. The paper is low.' : 'Ready.'];
  }

  function rowOf(printer: string, { id, state, submittedAt, outcome, error }: Job): HTMLElement {
    const needsDecision = state === 'unsure' || state === 'failed';
    const actions: HTMLElement[] = [];
    if (id && needsDecision) actions.push(button('Reprint', printer, 'jobs', id, 'reprint'));
    if (id && (needsDecision || state === 'queued')) actions.push(button('Discard', printer, 'jobs', id, 'discard'));
    return element(
      'tr',
      '',
      element('td', '', new Date(submittedAt).toLocaleString()),
      element('td', 'id', id ?? element('i', '', 'From a page')),
      element(
        'td',
        needsDecision ? 'bad' : '',
        outcome ? `${state} (${outcome})` : state,
        element('small', '', error?.message ?? ''),
      ),
      element('td', '', ...actions),
    );
  }

  function sectionOf(printer: PrinterSummary, jobs: Job[]): HTMLElement {
    let finished = 0;
    const rows = jobs
      .sort((a, b) => b.submittedAt - a.submittedAt)
      .filter(({ state }) => (state !== 'printed' && state !== 'discarded') || ++finished <= FINISHED_JOBS_SHOWN)
      .map((job) => rowOf(printer.name, job));
    const head = element('tr', '', ...['Time', 'Job', 'State', 'Actions'].map((title) => element('th', '', title)));
    return element(
      'section',
      '',
      element('header', '', element('h2', '', printer.name), button('Test print', printer.name, 'test')),
      element('p', '', `${printer.address} · ${printer.profile ?? 'model not known yet'}`),
      element('p', ...conditionOf(printer)),
      rows.length ? element('table', '', head, ...rows) : element('p', '', 'No jobs yet.'),
    );
  }

  async function load(printer: PrinterSummary): Promise<[PrinterSummary, Job[]]> {
    const lists = await Promise.all(['jobs', 'page-jobs'].map((kind) => call<Job[]>('GET', printer.name, kind)));
    return [printer, lists.flat()];
  }

  async function refresh(): Promise<void> {
    try {
      if (!token) return;
      const printers = await Promise.all((await call<PrinterSummary[]>('GET')).map(load));
      // Drawing the same again would take the focus from a button.
      const json = JSON.stringify(printers);
      if (json !== shown) list.replaceChildren(...printers.map(([printer, jobs]) => sectionOf(printer, jobs)));
      shown = json;
      if (hasRefreshFailed) notice.textContent = '';
      hasRefreshFailed = false;
    } catch (error) {
      hasRefreshFailed = true;
      notice.textContent = (error as Error).message;
    } finally {
      form.hidden = token !== null;
    }
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    token = input.value.trim();
    input.value = '';
    sessionStorage.setItem('token', token);
    void refresh();
  });
  setInterval(refresh, REFRESH_MS);
  void refresh();
}
