import type { Abilities } from '../../layout/scope.js';
import type { Profile } from '../../profiles/types.js';
import { logoRecord } from '../bands.js';
import type { Language } from '../contract.js';
import { rebandPictures } from '../reband.js';
import { fitsNeedles } from '../impact-styles.js';
import { splitRaw } from '../raw.js';
import { build, type Command } from '../table/command.js';
import { StarImpactEncoder } from './impact-encoder.js';
import { bandFormat, StarLineEncoder } from './line-encoder.js';
import { StarProtocol } from './protocol/protocol.js';
import { StarRasterEncoder } from './raster-encoder.js';
import { rawRules } from './raw-rules.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

const MAX_SCALE = 6;
const MAX_SPACING = 15;

function abilities(profile: Profile): Abilities {
  const has = (command: Command<object>): boolean => profile.commands.includes(command.feature);
  const hasText = profile.language !== 'star-raster' && has(c.lineFeed);
  return {
    hasStyle: (style) =>
      hasText &&
      !style.strike &&
      !style.rotate &&
      Math.max(style.scaleX, style.scaleY) <= MAX_SCALE &&
      style.spacing <= MAX_SPACING &&
      (!profile.impact || fitsNeedles(style)),
    // The manual has user-defined characters only for font A.
    definesGlyphs: (font) => font === 'a' && !profile.impact && has(c.defineGlyph) && has(c.useOwnGlyphs),
    printsInlineDots: has(profile.impact ? c.mediumImage : c.columnImage),
    upsideDown: hasText,
    red: hasText && profile.twoColor && has(profile.impact ? c.invertOn : c.color),
    journal: false,
    pageMode: false,
    printsLogos: hasText && has(c.printLogo),
    storesLogos: hasText && profile.logoCapacity > 0 && has(c.defineLogos),
    drawer: has(c.drawer1),
    buzzer: profile.buzzer && has(c.buzzer),
    blackMark: hasText && profile.blackMark,
    presenter: profile.presenter && has(c.retract),
    density: has(c.density),
    speed: has(c.speed),
  };
}

export const star: Language = {
  abilities,
  encode(input) {
    if (input.profile.language === 'star-raster') return new StarRasterEncoder(input).encode();
    return new (input.profile.impact ? StarImpactEncoder : StarLineEncoder)(input).encode();
  },
  split: (bytes, profile) => splitRaw(bytes, rawRules, profile),
  reband: (job, profile, backPressure) => rebandPictures(job, profile, backPressure, () => bandFormat),
  storeLogos: (logos) =>
    build(c.defineLogos, {
      logos: logos
        .map(({ bitmap }) => logoRecord(bitmap))
        .map((logo) => ({ ...logo, data: avoidRealTimeCommands(logo.data) })),
    }),
  connect: (profile, channel) => new StarProtocol(profile, channel),
};
