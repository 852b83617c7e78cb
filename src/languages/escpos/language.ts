import type { Abilities } from '../../layout/scope.js';
import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import { logoRecord } from '../bands.js';
import type { Language } from '../contract.js';
import { rebandPictures } from '../reband.js';
import { fitsNeedles } from '../impact.js';
import { splitRaw } from '../raw.js';
import { build, type Command } from '../table/command.js';
import { bandFormat } from './band-formats.js';
import { EscPosEncoder, logoKey } from './encoder.js';
import { EscPosImpactEncoder } from './impact-encoder.js';
import { EscPosProtocol } from './protocol/protocol.js';
import { rawRules } from './raw-rules.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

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

export const escpos: Language = {
  abilities,
  encode: (input) => new (input.profile.impact ? EscPosImpactEncoder : EscPosEncoder)(input).encode(),
  split: (bytes, profile) => splitRaw(bytes, rawRules, profile),
  reband: (job, profile, backPressure) =>
    rebandPictures(job, profile, backPressure, (command) => bandFormat(command, profile)),
  connect: (profile, channel) => new EscPosProtocol(profile, channel),

  storeLogos(logos, profile) {
    if (!profile.commands.includes(c.defineFlashGraphics.feature))
      return build(c.defineLogos, {
        logos: logos
          .map(({ bitmap }) => logoRecord(bitmap))
          .map((logo) => ({ ...logo, data: avoidRealTimeCommands(logo.data) })),
      });
    const definitions = logos.map(({ number, bitmap: { width, height, data } }) =>
      build(c.defineLargeFlashGraphics, {
        tone: 48,
        ...logoKey(number),
        colors: 1,
        width,
        height,
        planes: [{ color: 49, data: avoidRealTimeCommands(data) }],
      }),
    );
    return concat(...definitions);
  },
};
