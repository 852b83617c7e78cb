import type { Abilities } from '../../layout/scope.js';
import type { Profile } from '../../profiles/types.js';
import { lazy } from '../../support/lazy.js';
import type { Encoding } from '../contract.js';
import { fitsNeedles } from '../impact-styles.js';
import type { Command } from '../table/command.js';
import { EscPosEncoder } from './encoder.js';
import { commands as c } from './table.js';

const loadImpactEncoder = lazy(
  'the code for impact printers',
  async () => (await import('./impact-encoder.js')).EscPosImpactEncoder,
  'common',
);

function abilities(profile: Profile): Abilities {
  const known = new Set(profile.commands);
  const has = (command: Command<object>): boolean => known.has(command.feature);
  const allows = (wanted: unknown, command: Command<object>): boolean => !wanted || has(command);
  const hasText = has(c.lineFeed);
  return {
    hasStyle: (style) =>
      hasText &&
      !style.strike &&
      !style.upperline &&
      // The manuals say that white on black switches the underline off.
      !(style.underline && style.invert) &&
      allows(style.bold, c.bold) &&
      allows(style.underline, c.underline) &&
      allows(style.invert, c.invert) &&
      allows(style.rotate, c.rotate) &&
      allows(style.spacing, c.characterSpacing) &&
      allows(style.font === 'b', c.font) &&
      (profile.impact ? fitsNeedles(style) : allows(style.scaleX * style.scaleY > 1, c.size)),
    // The TM-U220 has room for as few as eight such characters, in a format of its own.
    definesGlyphs: () => !profile.impact && has(c.defineGlyphs) && has(c.useOwnGlyphs),
    printsInlineDots: has(c.columnImage),
    upsideDown: has(c.upsideDown),
    red: profile.twoColor && has(c.color),
    journal: has(c.station),
    pageMode: has(c.pageMode),
    printsLogos: has(c.printLogo) || has(c.printVendorLogo),
    storesLogos: profile.logoCapacity > 0 && (has(c.defineLogos) || has(c.defineFlashGraphics)),
    drawer: has(c.pulse),
    buzzer: profile.buzzer && (has(c.buzzer) || has(c.beep)),
    blackMark: profile.blackMark && has(c.feedToMark),
    presenter: false,
    density: [c.density, c.headDensity, c.panelDensity, c.heating].some(has),
    speed: has(c.speed),
  };
}

export const encoding: Encoding = {
  abilities,
  encode: (input) => new (input.profile.impact ? loadImpactEncoder.now() : EscPosEncoder)(input).encode(),
};
