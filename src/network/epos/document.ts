// Chooses how a job is written for ePOS-Print.
import type { Job } from '../../job/job.js';
import { UNKNOWN_EPSON } from '../../profiles/fallbacks.js';
import { resolveProfile } from '../../profiles/resolve.js';
import { PrintError } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import type { Warning } from '../../support/warnings.js';
import { commandDocument } from '../commands.js';
import type { DocumentTarget, Format, ServiceDocument } from '../protocol.js';
import { eposRules } from './commands.js';
import type { Translation } from './translate.js';

const loadTranslator = lazy(
  'the ePOS-Print translator',
  async () => (await import('./translate.js')).translate,
  'common',
);

const unsupported = (message: string): Warning => ({ code: 'unsupported', message });

async function asCommands(job: Job, warnings: Warning[] = []): Promise<ServiceDocument> {
  const timeoutAdvice =
    'The job was sent as <command>, which an Epson with Secure Printing holds and never prints. Switch the printer off and on, and then switch Secure Printing off in its web settings or send the job as elements.';
  return { ...(await commandDocument(job, eposRules(job.profile))), warnings, timeoutAdvice };
}

async function translate(job: Job, target: DocumentTarget, format: Format): Promise<Translation> {
  // The manual gives such a model no positions for text, and does not say how large a picture's dots are.
  if (target.profile.impact) return { obstacle: "an impact printer's positions and pictures" };
  return (await loadTranslator())(job, target, format === 'pictures');
}

/**
 * The ways of sending a job, best first. The next one is made only if the service has refused the one before.
 * `<command>` is never tried on speculation, because a printer with Secure Printing holds it and then all other jobs.
 */
export async function* eposDocuments(given: Job, target: DocumentTarget): AsyncGenerator<ServiceDocument, void> {
  // A guessed width must not wrap raw lines that fit the real printer. The library's own jobs set their width themselves.
  const job = given.profile === UNKNOWN_EPSON ? { ...given, profile: resolveProfile(UNKNOWN_EPSON.id) } : given;
  if (target.format === 'commands') yield asCommands(job);
  const formats: Format[] = target.format === 'pictures' ? ['pictures'] : ['elements', 'pictures'];
  for (const format of formats) {
    const translation = await translate(job, target, format);
    if ('obstacle' in translation) {
      const reason = `The job holds ${translation.obstacle}, for which ePOS-Print has no element`;
      const warning = `${reason}, so it was sent as <command>. A printer with Secure Printing does not print that. To send every job in this way, pass { format: 'commands' } to network.epson().`;
      if (target.format === 'elements') yield asCommands(job, [unsupported(warning)]);
      throw new PrintError(
        'unsupported',
        `${reason}. ${target.format === 'pictures' ? "Its format is 'pictures', so <command> is not sent" : 'The service refuses <command> too'}.`,
      );
    }
    const warnings = translation.omitted.map((setting) =>
      unsupported(
        `ePOS-Print has no element for ${setting}, so it was left out. Set it in the printer's own settings, or pass { format: 'commands' } to network.epson() if Secure Printing is off.`,
      ),
    );
    yield { ...translation.document, warnings };
  }
}
