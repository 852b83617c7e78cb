// Finds the language that another program's job is written in.
import { type Profile, resolveProfile } from 'thermal-receipt';
import { disassemble } from 'thermal-receipt/virtual';

export const LANGUAGE_NAMES: Record<Profile['language'], string> = {
  escpos: 'ESC/POS',
  'star-raster': 'Star raster',
  'star-line': 'Star Line Mode',
  'star-prnt': 'StarPRNT',
  tspl: 'TSPL',
  zpl: 'ZPL',
};

export function isLabelPrinter({ language }: Profile): boolean {
  return language === 'tspl' || language === 'zpl';
}

/** A well-equipped model for each language. Star's languages overlap, so the narrowest comes first and wins a tie. */
const MODELS = ['epson-tm-t20', 'star-tsp100', 'star-tsp650ii', 'star-mc-print3', 'generic-tspl', 'generic-zpl'];
/** The start of a job is enough to tell its language, and reading all of a large job would be slow. */
const BYTES_TRIED = 256 * 1024;

/** Counts bytes rather than commands, because a label language takes a whole job of another for one unknown line. */
async function countProblems(bytes: Uint8Array, profile: Profile): Promise<number> {
  const listing = await disassemble(bytes.subarray(0, BYTES_TRIED), { profile });
  return listing.reduce((sum, { problem, length }) => sum + (problem ? length : 0), 0);
}

/**
 * Gives the profile in use if its language reads the job as well as any other. Otherwise it gives a model of the
 * language that reads it best.
 */
export async function profileForJob(bytes: Uint8Array, inUse: Profile): Promise<Profile> {
  const trials = await Promise.all(
    [inUse, ...MODELS.map(resolveProfile)].map(async (profile) => ({
      profile,
      problems: await countProblems(bytes, profile),
    })),
  );
  const fewest = Math.min(...trials.map(({ problems }) => problems));
  const fitting = trials.filter(({ problems }) => problems === fewest).map(({ profile }) => profile);
  return fitting.some(({ language }) => language === inUse.language) ? inUse : fitting[0];
}
