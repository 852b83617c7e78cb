import { concat } from '../../support/bytes.js';
import { logoRecord } from '../bands.js';
import type { Language } from '../contract.js';
import { rebandPictures } from '../reband.js';
import { splitRaw } from '../raw.js';
import { build } from '../table/command.js';
import { bandFormat } from './band-formats.js';
import { logoKey } from './encoder.js';
import { encoding } from './encoding.js';
import { EscPosProtocol } from './protocol/protocol.js';
import { rawRules } from './raw-rules.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

export const escpos: Language = {
  ...encoding,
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
